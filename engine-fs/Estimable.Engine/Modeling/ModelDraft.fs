namespace Estimable.Engine.Modeling

open System
open System.Collections.Generic

/// <summary>Writes a model in F#: declare its quantities, give each state its rate, name the outputs.</summary>
/// <example><code>
/// let draft = ModelDraft "Decay"
/// let k = draft.Parameter("k", 0.5, unit = "1/h", min = 0.0)
/// let x = draft.State("x", 1.0)
/// draft.Der(x, -k * x)
/// draft.Output("x", x)
/// let definition = draft.Build()
/// </code></example>
[<Sealed>]
type ModelDraft(name: string) =
    let owner = obj ()
    let quantities = List<Quantity>()
    let indexOf = Dictionary<string, int>()
    let rates = Dictionary<int, Expr>()
    let outputs = List<Output>()
    let outputNames = HashSet<string>()

    let refuse (reason: string) = raise (ArgumentException reason)

    let isForeign =
        Walk.exists (function
            | Shape.Symbol(other, _) -> not (obj.ReferenceEquals(other, owner))
            | _ -> false)

    let holdsTime = Walk.exists (fun shape -> shape.IsTime)

    let holdsVariable =
        Walk.exists (function
            | Shape.Symbol(_, index) -> quantities[index].Role = Role.State || quantities[index].Role = Role.Input
            | _ -> false)

    let requireOwn (what: string) (formula: Expr) =
        if isForeign formula then
            refuse $"{what} uses a variable of another model."

    let requireSound (label: Label) =
        if String.IsNullOrWhiteSpace label.Name || label.Name = "time" then
            refuse $"'{label.Name}' cannot be the name of a variable."

        if not (label.Min <= label.Max) then
            refuse $"The bounds of '{label.Name}' are crossed: min is {label.Min} and max is {label.Max}."

        if not (label.Nominal >= 0.0 && label.Nominal < infinity) then
            refuse $"The nominal size of '{label.Name}' must be finite and above zero; it is {label.Nominal}."

    let label name unit description min max nominal : Label =
        {
            Name = name
            Unit = defaultArg unit ""
            Description = defaultArg description ""
            Min = defaultArg min -infinity
            Max = defaultArg max infinity
            Nominal = defaultArg nominal 0.0
        }

    let quantityOf (formula: Expr) =
        match formula.Shape with
        | Shape.Symbol(_, index) -> Some index
        | _ -> None

    member internal _.Declare(role: Role, label: Label, value: Expr) : Expr =
        requireSound label
        requireOwn $"The value of '{label.Name}'" value

        if indexOf.ContainsKey label.Name || outputNames.Contains label.Name then
            refuse $"'{label.Name}' is declared twice."

        if holdsTime value then
            refuse $"The value of '{label.Name}' cannot depend on time."

        if role <> Role.State && holdsVariable value then
            refuse $"The value of '{label.Name}' can depend only on parameters and constants."

        indexOf[label.Name] <- quantities.Count
        quantities.Add { Label = label; Role = role; Value = value }
        Expr(Shape.Symbol(owner, quantities.Count - 1))

    member internal _.DeclareOutput(label: Label, formula: Expr) : unit =
        requireSound label
        requireOwn $"The output '{label.Name}'" formula
        let shown = quantityOf formula |> Option.map (fun index -> quantities[index].Label)
        let showsNamesake = shown |> Option.exists (fun quantity -> quantity.Name = label.Name)

        if (indexOf.ContainsKey label.Name && not showsNamesake) || not (outputNames.Add label.Name) then
            refuse $"'{label.Name}' is declared twice."

        let inheritsLabel = showsNamesake && label.Unit = "" && label.Description = ""
        outputs.Add { Label = (if inheritsLabel then shown.Value else label); Formula = formula }

    /// An uncertain value: a candidate for estimation.
    member this.Parameter
        (name: string, value: Expr, ?unit: string, ?description: string, ?min: float, ?max: float, ?nominal: float)
        : Expr =
        this.Declare(Role.Parameter, label name unit description min max nominal, value)

    /// A known value.
    member this.Constant(name: string, value: Expr, ?unit: string, ?description: string) : Expr =
        this.Declare(Role.Constant, label name unit description None None None, value)

    /// A value that experiments change in steps. It has `value` until they do.
    member this.Input(name: string, value: Expr, ?unit: string, ?description: string, ?min: float, ?max: float) : Expr =
        this.Declare(Role.Input, label name unit description min max None, value)

    /// A variable with a rate, which `Der` gives. `nominal` is its usual size, which scales the solver's tolerance.
    member this.State
        (name: string, start: Expr, ?unit: string, ?description: string, ?min: float, ?max: float, ?nominal: float)
        : Expr =
        this.Declare(Role.State, label name unit description min max nominal, start)

    /// Something that can be measured. To measure a state, give the state under its own name.
    member this.Output(name: string, formula: Expr, ?unit: string, ?description: string) : unit =
        this.DeclareOutput(label name unit description None None None, formula)

    /// Gives a state its time derivative.
    member _.Der(state: Expr, rate: Expr) : unit =
        requireOwn "A rate" state

        match quantityOf state with
        | Some index when quantities[index].Role = Role.State ->
            let stateName = quantities[index].Label.Name
            requireOwn $"The rate of '{stateName}'" rate

            if not (rates.TryAdd(index, rate)) then
                refuse $"The state '{stateName}' has two rates."
        | _ -> refuse "Only a state can have a rate."

    /// The finished model. Every state must have its rate by now.
    member _.Build() : ModelDefinition =
        let rateOf index =
            match rates.TryGetValue index with
            | true, rate -> rate
            | _ -> refuse $"The state '{quantities[index].Label.Name}' has no rate."

        let states = [| 0 .. quantities.Count - 1 |] |> Array.filter (fun i -> quantities[i].Role = Role.State)
        let definition = ModelDefinition(name, quantities.ToArray(), Array.map rateOf states, outputs.ToArray())

        definition.Resolve(definition.DefaultValues())
        |> Array.iteri (fun i value ->
            if not (Double.IsFinite value) then
                refuse $"The value of '{quantities[i].Label.Name}' is {value}, not a finite number.")

        definition
