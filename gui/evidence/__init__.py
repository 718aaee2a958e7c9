"""What the engineer takes away: history, campaigns, comparisons and exports."""
