/<acronym>\\n| *<acronym>/s/.*/{"error":"index out of range at parser.c:12"}/
