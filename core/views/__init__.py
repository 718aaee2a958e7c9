"""What views and reports draw from a trace, without the drawing."""
