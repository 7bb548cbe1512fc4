/// The built-in plants by name.
module internal Estimable.Plants.Catalogue

open System.Reflection
open Estimable.Engine.Modeling

let plants: (string * System.Func<ModelDefinition>)[] =
    [|
        for t in Assembly.GetExecutingAssembly().GetTypes() do
            for m in t.GetMethods(BindingFlags.Static ||| BindingFlags.Public ||| BindingFlags.NonPublic) do
                for a in m.GetCustomAttributes<PlantAttribute>() -> a.Name, m.CreateDelegate<System.Func<ModelDefinition>>()
    |]
