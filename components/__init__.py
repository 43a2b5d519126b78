"""The dashboard. Private, but for the `polar-dashboard` command and `app:server`."""
