"""Where results and uploads are kept: on this machine's disk, and in Redis if there is one."""
