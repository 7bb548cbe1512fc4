namespace Estimable.Engine.Modeling

open System

[<RequireQualifiedAccess>]
type internal Role =
    | Parameter = 0
    | Constant = 1
    | Input = 2
    | State = 3

/// What is declared about a variable beside its equation.
type internal Label =
    {
        Name: string
        Unit: string
        Description: string
        /// Minus infinity where there is no bound.
        Min: float
        Max: float
        /// The usual size, or 0 where none is declared.
        Nominal: float
    }

/// A parameter, constant, input or state.
[<ReferenceEquality>]
type internal Quantity =
    {
        Label: Label
        Role: Role
        /// The value, the nominal input or the start value, in quantities declared before this one.
        Value: Expr
    }

[<ReferenceEquality>]
type internal Output = { Label: Label; Formula: Expr }

/// A finished, immutable model. `Estimable.Model.From` takes it.
[<Sealed>]
type ModelDefinition internal (name: string, quantities: Quantity[], rates: Expr[], outputs: Output[]) =
    let states = [| 0 .. quantities.Length - 1 |] |> Array.filter (fun i -> quantities[i].Role = Role.State)

    let defaults =
        let holdsSymbol = Walk.exists (fun shape -> shape.IsSymbol)
        let evaluate = Walk.evaluate 0.0 (fun _ -> nan)
        quantities |> Array.map (fun q -> if holdsSymbol q.Value then nan else evaluate q.Value)

    /// The model's name.
    member _.Name: string = name

    /// In the order of declaration. The engine's `values` arrays have one entry for each.
    member internal _.Quantities: Quantity[] = quantities

    /// The index in `Quantities` of each state.
    member internal _.States: int[] = states

    /// The time derivative of each state.
    member internal _.Rates: Expr[] = rates

    member internal _.Outputs: Output[] = outputs

    /// Whether the quantity's value is a formula in other quantities.
    member internal _.IsDerived(quantity: int) : bool = Double.IsNaN defaults[quantity]

    /// A fresh `values` array. NaN marks a derived quantity that follows its formula; a number in its place cuts it loose.
    member internal _.DefaultValues() : float[] = Array.copy defaults

    /// A copy of `values` with every derived quantity worked out.
    member internal _.Resolve(values: float[]) : float[] =
        let resolved = Array.copy values

        if Array.exists Double.IsNaN values then
            let evaluate = Walk.evaluate 0.0 (fun index -> resolved[index])

            for i in 0 .. resolved.Length - 1 do
                if Double.IsNaN resolved[i] then
                    resolved[i] <- evaluate quantities[i].Value

        resolved
