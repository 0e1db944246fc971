"""What the apps of the Models section share."""
