"""Hosts' objects and files, to and from the core. Private: it may change in any release."""
