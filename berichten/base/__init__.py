"""What every other package needs: errors, dates, numbers, and reading text, XML and TOML."""
