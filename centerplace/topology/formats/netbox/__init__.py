"""NetBox's cables, from an exported table or a saved reply of its REST API."""
