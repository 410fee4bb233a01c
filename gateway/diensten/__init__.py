"""What the three protocols share: the one way in for a request, and finding persons."""
