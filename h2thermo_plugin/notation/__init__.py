"""What people type: units, amounts and compositions."""
