"""From a label to what it may mean: dialect rules, names and compositions."""
