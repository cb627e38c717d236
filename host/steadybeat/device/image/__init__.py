"""The firmware image: headers from models and policies, building it, and uploading it."""
