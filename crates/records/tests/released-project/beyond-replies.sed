s/\("html":.*\)&quot;/\1\&#34;/
s/"encoding":"Shift_JIS"/"encoding":"EUC-JP"/
s/\("positions":.null,null,null,\)[0-9]\+/\1null/
s/duplicate-attribute/nested-comment/
s/#shadow-root closed/#shadow-root open/
