"""The rules that give each column of one table its role."""
