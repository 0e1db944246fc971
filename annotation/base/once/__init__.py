"""Every form acts once, however often the browser sends it."""
