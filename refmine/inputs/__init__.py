"""What every reader of users' files shares: decoding, limits, kinds of file, tables and XML."""
