"""Background jobs: their records, their child process and their API. It knows no kind of job."""
