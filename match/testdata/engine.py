# Reads lines of ["regexp", "uri", ...], and writes for each a line with the groups of each URI, or null.
import json
import re
import sys
import warnings

warnings.simplefilter("error")
for line in sys.stdin:
    source, *uris = json.loads(line)
    matches = map(re.compile(source).search, uris)
    print(json.dumps([m and {k: v for k, v in m.groupdict().items() if v is not None} for m in matches]))
