# Turns the fenced blocks of Markdown files into programs in the folder `out`.
#   csharp                  a class of its own: using directives, then statements, then any types
#   fsharp                  a script
# and, in the tutorial alone, the steps of one shell script:
#   LANGUAGE file=NAME      writes the file; append=NAME adds to it
#   sh                      commands, which must succeed
#   text                    lines that the last commands must have printed

/^ *```/ && !inside { inside = 1; language = $1; sub(/^`+/, "", language); target = $2; first = FNR + 1; n = 0; next }
/^ *```/ { inside = 0; finish(); next }
inside { line[++n] = $0 }

function finish() {
  if (language == "csharp") csharp(out "/Block" (++blocks) ".cs")
  else if (language == "fsharp") fsharp(out "/Block" (++blocks) ".fsx")
  else if (FILENAME ~ /tutorial\.md$/) step(out "/tutorial.sh")
}

function copy(file, from, to,   i) { for (i = from; i <= to; i++) print line[i] > file }

function place(from) { return (first + from - 1) " \"" FILENAME "\"" }

function csharp(file,   body, types) {
  for (body = 1; body <= n && line[body] ~ /^(using (static )?[A-Za-z.]+;)?$/; body++) continue
  for (types = body; types <= n; types++)
    if (line[types] ~ /^([a-z]+ )*(class|record|struct|enum|interface) [A-Z]/) break
  print "namespace Block" blocks ";" > file
  copy(file, 1, body - 1)
  print "static class DocExample { public const string Place = \"" FILENAME ":" first "\";" > file
  print "public static async Task Run(string[] args) { await Task.Yield();\n#line " place(body) > file
  copy(file, body, types - 1)
  print "}}\n#line " place(types) > file
  copy(file, types, n)
  close(file)
}

function fsharp(file) {
  print "#line " place(1) > file
  copy(file, 1, n)
  close(file)
}

function step(file,   i, name) {
  if (target ~ /^(file|append)=/) {
    name = substr(target, index(target, "=") + 1)
    print "cat " (target ~ /^file/ ? ">" : ">>") " " name " <<'END_OF_BLOCK'" > file
    copy(file, 1, n)
    print "END_OF_BLOCK" > file
  } else if (language == "sh") {
    print "echo " FILENAME ":" first "\n{" > file
    copy(file, 1, n)
    print "} > printed.txt" > file
  } else if (language == "text") {
    for (i = 1; i <= n; i++) {
      gsub(/'/, "'\"'\"'", line[i])
      print "expect " FILENAME ":" (first + i - 1) " '" line[i] "'" > file
    }
  }
}
