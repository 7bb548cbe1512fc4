namespace Estimable.Engine.Compilation

open System.Collections.Generic
open Estimable.Engine.Compilation.Pieces
open Estimable.Engine.Compilation.Differentiation

/// Some formulas of time and the states, compiled twice.
type internal Program =
    {
        Count: int
        /// From the states in the input area, writes the formulas' values and their slopes.
        Values: ValueKernel
        /// From those slopes and one block of the states' derivatives, writes that block of the formulas' derivatives.
        Tangent: Kernel
        SlopeCount: int
    }

/// What depends only on the quantities and the switches' flags, computed once after each change to them.
type internal Hoisted =
    {
        Values: Kernel
        Tangent: Kernel
        /// The slopes of the hoisted values, which lie in the shared area.
        Slopes: ValueKernel
        SlopePlaces: int[]
    }

/// Compiles programs, and gathers what can be hoisted out of them. `sourceOf` gives the vector that holds a
/// load's derivatives, if it has any.
[<Sealed>]
type internal ProgramCompiler(g: Graph, layout: Layout, emitter: Emitter, sourceOf: Slot -> Slot option) =
    let hoistedValues = Dictionary<int, Slot>()
    let hoistedSlopes = Dictionary<int, Slot>()
    let hoistedTangents = List<Statement>()
    let fixedDifferentials = Dictionary<int, Differential>()

    let hoist (table: Dictionary<int, Slot>) (node: int) =
        if (g.Operands node).Length > 0 && not (table.ContainsKey node) then
            table[node] <- Slot.number Area.Shared (layout.TakeShared 1)

    let valuesOf (statements: Statement seq) = [| for statement in statements -> statement.Value |]
    let scalarsIn statements = g.Frontier(valuesOf statements, fun node -> not (g.IsWide node))

    let storing (table: Dictionary<int, Slot>) = [| for entry in table -> { Target = entry.Value; Value = entry.Key } |]

    /// Computes a differential into a vector of its own, which then stands for it.
    let materialise (statements: List<Statement>) (terms: Differential) =
        let slot = Slot.vector Area.Block (layout.TakeBlock 1)
        statements.Add { Target = slot; Value = total g terms }
        ofSource g (g.Load(slot, Depends.Lanes))

    let tangentOf (roots: int[]) =
        let uses = g.Uses(roots, fixedDifferentials.ContainsKey)
        let found = Array.create uses.Length Array.empty
        let statements = List<Statement>()

        let differentiate node =
            match g[node] with
            | Node.Load(slot, _) ->
                match sourceOf slot with
                | Some source -> ofSource g (g.Load(source, Depends.Lanes))
                | None -> Array.empty
            | _ -> chain g (fun operand -> found[operand]) node

        for node in 0 .. uses.Length - 1 do
            if uses[node] > 0 && g.IsFixed node then
                if not (fixedDifferentials.ContainsKey node) then
                    let terms = differentiate node
                    fixedDifferentials[node] <- if terms.Length > 1 then materialise hoistedTangents terms else terms

                found[node] <- fixedDifferentials[node]
            elif uses[node] > 0 then
                // Written out at every use, m terms cost m·uses products; stored once, m + uses and the store.
                // This is Markowitz's rule for vertex elimination (Griewank and Walther 2008, chapter 9).
                let terms = differentiate node
                let isDear = terms.Length * uses[node] > terms.Length + uses[node] + 1 || terms.Length > 64
                found[node] <- if isDear then materialise statements terms else terms

        roots
        |> Array.iteri (fun row root ->
            statements.Add { Target = Slot.vector Area.Output row; Value = total g found[root] })
        statements.ToArray()

    /// A program for the roots, and for each whether its derivatives can differ from zero.
    member _.Compile(name: string, roots: int[], differentiated: bool) : Program * bool[] =
        let tangent = if differentiated then tangentOf roots else Array.empty
        let slopes = Dictionary<int, Slot>()

        for node in scalarsIn tangent do
            if g.IsFixed node then
                hoist hoistedSlopes node
            else
                slopes[node] <- Slot.number Area.Slopes slopes.Count

        let results = roots |> Array.mapi (fun row root -> { Target = Slot.number Area.Output row; Value = root })
        let values = Array.append results (storing slopes)
        g.Frontier(valuesOf values, g.IsFixed) |> Array.iter (hoist hoistedValues)

        {
            Count = roots.Length
            Values = emitter.ValueKernel(name, values, hoistedValues)
            Tangent = emitter.Kernel(name + "Tangent", tangent, Dictionary(Seq.append slopes hoistedSlopes))
            SlopeCount = slopes.Count
        },
        Array.init roots.Length (fun row ->
            differentiated && tangent[tangent.Length - roots.Length + row].Value <> g.Zero)

    /// To be called after the last program.
    member _.CompileHoisted() : Hoisted =
        scalarsIn hoistedTangents |> Array.iter (hoist hoistedSlopes)

        {
            Values = emitter.Kernel("Hoisted", storing hoistedValues, Dictionary())
            Slopes = emitter.ValueKernel("HoistedSlopes", storing hoistedSlopes, hoistedValues)
            Tangent = emitter.Kernel("HoistedTangent", hoistedTangents.ToArray(), hoistedSlopes)
            SlopePlaces = [| for slot in hoistedSlopes.Values -> slot.Index |]
        }
