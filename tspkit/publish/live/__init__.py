"""What makes an exported book or deck live: Python in the page, and the scripts that talk to it."""
