"""Work that outlasts a request, and the child processes and the cluster that do it."""
