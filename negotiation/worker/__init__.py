"""Running jobs: a task wakes a lane, whose thread hands each job to a child process."""
