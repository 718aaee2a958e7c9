"""The frame around the views: menus, docks, bars and the way to the dialogs."""
