"""All that touches Redis: the solve store, the RQ task and worker, the embedded server and supervision."""
