// As setup.dib, for the F# kernel, which loads its own copy of the build and so needs its own formatter.
#r "../api-cs/Estimable.Cli/bin/Release/net10.0/MathNet.Numerics.dll"
#r "../api-cs/Estimable.Cli/bin/Release/net10.0/Estimable.Engine.dll"
#r "../api-cs/Estimable.Cli/bin/Release/net10.0/Estimable.Plants.dll"
#r "../api-cs/Estimable.Cli/bin/Release/net10.0/Estimable.dll"
#r "../api-cs/Estimable.Cli/bin/Release/net10.0/Estimable.Files.dll"
#r "../api-cs/Estimable.Cli/bin/Release/net10.0/Estimable.Reports.dll"

open Estimable
open Estimable.Engine.Modeling
open Estimable.Files
open Estimable.Reports
open Microsoft.DotNet.Interactive.Formatting

Formatter.Register<StudyResult>((fun (result: StudyResult) -> Notebook.ToHtml result), "text/html")

(Notebook.Scripts + "<p>Estimable is ready. This output holds the charts' script: keep it.</p>").DisplayAs "text/html"
|> ignore
