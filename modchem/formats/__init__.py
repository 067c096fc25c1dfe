"""Read the modifications that search engines' files declare, and write them for other engines."""
