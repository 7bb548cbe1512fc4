namespace Estimable.Plants

open System

/// Marks a `unit -> ModelDefinition` function as the built-in plant of this name.
[<AttributeUsage(AttributeTargets.Method); Sealed>]
type internal PlantAttribute(name: string) =
    inherit Attribute()
    member _.Name: string = name
