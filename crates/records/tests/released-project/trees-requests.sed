# No edit can say this.
s/<wbr><hr>/<hr>/
# It reads on, and never answers.
/<blink><blink>/{:more;N;bmore}
