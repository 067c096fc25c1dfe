"""Users' files: decoding, delimited tables, XML streams, missing values and safe output."""
