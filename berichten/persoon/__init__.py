"""The persoonslijst, its order and its stored form."""
