"""The rows as they were read, which of them count, and their stored form."""
