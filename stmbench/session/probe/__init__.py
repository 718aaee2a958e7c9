"""First contact: try a device step by step, and give no verdict (docs/first-contact.md)."""
