"""From the project to the calculations: each topic's inputs are read, checked and passed on."""
