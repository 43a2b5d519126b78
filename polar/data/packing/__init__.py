"""`Records` as bytes, for the dashboard's store and for a session's file alike."""
