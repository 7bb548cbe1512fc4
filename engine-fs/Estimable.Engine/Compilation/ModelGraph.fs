namespace Estimable.Engine.Compilation

open System.Collections.Generic
open Estimable.Engine.Modeling

/// A comparison `Below` < `Above` in a rate that can change during a step. The rates read its flag instead, which
/// stays fixed until the integrator has found the crossing.
type internal Switch =
    {
        Below: int
        Above: int
        /// Whether it holds when the two are equal.
        Inclusive: bool
        /// The flag's place in the shared area.
        Flag: int
    }

/// A model's formulas as nodes. States are loads from the input area.
type internal ModelGraph = { Time: int; States: int[]; Rates: int[]; Outputs: int[]; Starts: int[]; Switches: Switch[] }

module internal ModelGraph =
    let private importer (g: Graph) (time: int) (symbol: int -> int) (combine: Binary -> int -> int -> int) =
        Walk.fold (fun part nodeOf ->
            match part.Shape with
            | Shape.Number value -> g.Number value
            | Shape.Time -> time
            | Shape.Symbol(_, index) -> symbol index
            | Shape.Apply(operation, x) -> g.Apply(operation, nodeOf x)
            | Shape.Combine(operation, x, y) -> combine operation (nodeOf x) (nodeOf y)
            | Shape.Choose(condition, x, y) -> g.Choose(nodeOf condition, nodeOf x, nodeOf y))

    let create (g: Graph) (layout: Layout) (model: ModelDefinition) : ModelGraph =
        let shared index depends = g.Load(Slot.number Area.Shared index, depends)
        let time = shared layout.Time Depends.Time
        let direct operation x y = g.Combine(operation, x, y)

        // A derived quantity follows its formula while its entry is NaN, which alone is unequal to itself.
        let declared = Array.zeroCreate<int> model.Quantities.Length
        let importDeclared = importer g time (fun index -> declared[index]) direct

        for index in 0 .. declared.Length - 1 do
            let given = shared (layout.Values + index) Depends.Nothing

            declared[index] <-
                if model.IsDerived index then
                    g.Choose(direct Binary.Equal given given, given, importDeclared model.Quantities[index].Value)
                else
                    given

        let states = model.States |> Array.mapi (fun row _ -> g.Load(Slot.number Area.Input row, Depends.State))
        let running = Array.copy declared
        model.States |> Array.iteri (fun row quantity -> running[quantity] <- states[row])

        let switches = List<Switch>()
        let flags = Dictionary<int, int>()

        let frozen operation x y =
            let node = direct operation x y

            if g.IsFixed node || (operation <> Binary.Less && operation <> Binary.LessOrEqual) then
                node
            else
                if not (flags.ContainsKey node) then
                    flags[node] <- layout.TakeShared 1
                    switches.Add
                        { Below = x; Above = y; Inclusive = operation = Binary.LessOrEqual; Flag = flags[node] }

                shared flags[node] Depends.Nothing

        let rates = model.Rates |> Array.map (importer g time (fun index -> running[index]) frozen)
        let importOutput = importer g time (fun index -> running[index]) direct

        {
            Time = time
            States = states
            Rates = rates
            Outputs = model.Outputs |> Array.map (fun output -> importOutput output.Formula)
            Starts = model.States |> Array.map (fun quantity -> declared[quantity])
            Switches = switches.ToArray()
        }
