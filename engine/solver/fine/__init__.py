"""The model solved accurately: capital is chosen freely, and debt from a close grid."""
