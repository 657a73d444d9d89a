/"pieces"/s/\\r","\\n/\\n","\\n/
/x\{900\}/s/\\r\\n/\\n\\n/
s|<mark></mark></body></html>|</body></html>|
