"""What ``check`` finds in a configuration that is well formed, and still wrong."""
