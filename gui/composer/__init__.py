"""The composer: any message or telegram, by form or as hex."""
