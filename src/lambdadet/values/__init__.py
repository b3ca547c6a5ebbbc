"""What a user's number is: parsing, exact scalars, expressions, printing."""
