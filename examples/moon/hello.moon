A line with no colon is a comment.
prt: Hello, world!
