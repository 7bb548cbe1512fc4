namespace Estimable.Engine.Simulation.Integration

open System
open Estimable.Engine.Compilation
open Estimable.Engine.Simulation

/// Puts the quantities' values, the directions' seeds and the start values in a workspace.
[<Sealed>]
type internal Loader(space: Workspace, directions: Direction[], scales: float[]) =
    let model = space.Model
    let definition = model.Definition
    let count = definition.Quantities.Length
    let width = Lanes.width
    let quantities = space.Shared.Skip model.Layout.Values
    let derived = directions |> Array.map _.Quantity |> Array.filter definition.IsDerived
    let mutable seedsArePlain = false
    let mutable isArrangedPlainly = false

    let plant (lane: int) (quantity: int) =
        space.Seeds(lane / width).[quantity * width + lane % width] <- scales[space.Order[lane]]

    let seed (quantity: int) (source: int) =
        for block in 0 .. space.Blocks - 1 do
            space.Seeds(block).Skip(quantity * width).Span(width).Clear()

        for lane in 0 .. directions.Length - 1 do
            if directions[space.Order[lane]].Quantity = source then
                plant lane quantity

    let seedPlainly () =
        for block in 0 .. space.Blocks - 1 do
            space.Seeds(block).Span(count * width).Clear()

        for lane in 0 .. directions.Length - 1 do
            plant lane directions[space.Order[lane]].Quantity

        seedsArePlain <- true

    /// A derived quantity that is a direction is cut loose from its formula, at the value that the formula gives.
    let pinDerived () =
        let mutable any = false

        for quantity in derived do
            any <- any || Double.IsNaN quantities[quantity]

        if any then
            let resolved = definition.Resolve(quantities.Span(count).ToArray())

            for quantity in derived do
                quantities[quantity] <- resolved[quantity]

    let moves (assignments: Assignment[]) (direction: int) =
        let quantity = directions[direction].Quantity
        let handsOn (link: Assignment) = model.Drives[link.Target] && link.Source = Source.SameAs quantity
        model.Drives[quantity] || Array.exists handsOn assignments

    member _.Quantities: Cells = quantities

    /// Puts first the directions that can move a state under these assignments. The rest, such as the scales, offsets
    /// and noise levels of outputs, or another experiment's parameters, are then left out of the integration.
    member _.Arrange(assignments: Assignment[]) : unit =
        if space.Blocks > 1 && (assignments.Length > 0 || not isArrangedPlainly) then
            let moving, still = Array.init directions.Length id |> Array.partition (moves assignments)
            space.Order <- Array.append moving still
            space.MovingBlocks <- Lanes.vectorsFor moving.Length
            isArrangedPlainly <- assignments.Length = 0
            seedsArePlain <- false

            for block in space.MovingBlocks .. space.Blocks - 1 do
                space.Derivatives(block, Register.Point).Span(space.StateCount * width).Clear()

    /// The workspace must be hoisted afterwards.
    member _.Load(values: float[], assignments: Assignment[]) : unit =
        if values.Length <> count then
            invalidArg (nameof values) "There must be one value for each of the model's quantities."

        values.AsSpan().CopyTo(quantities.Span count)

        if not seedsArePlain then
            seedPlainly ()

        for assignment in assignments do
            match assignment.Source with
            | Source.Moved value -> quantities[assignment.Target] <- value
            | Source.Fixed value ->
                quantities[assignment.Target] <- value
                seed assignment.Target -1
                seedsArePlain <- false
            | Source.SameAs other ->
                quantities[assignment.Target] <- values[other]
                seed assignment.Target other
                seedsArePlain <- false

        pinDerived ()

    /// Puts the start values and their derivatives in a register.
    member _.Start(register: Register) : unit =
        let n = space.StateCount
        space.Evaluate(model.Starts, register).Span(n).CopyTo(space.States(register).Span n)

        for block in 0 .. space.Blocks - 1 do
            space
                .Differentiate(model.Starts, block, register)
                .Span(n * width)
                .CopyTo(space.Derivatives(block, register).Span(n * width))

    /// Starts afresh only the states that are assigned to.
    member this.StartAssigned(assignments: Assignment[]) : unit =
        this.Start Register.Point

        for assignment in assignments do
            let state = Array.IndexOf(definition.States, assignment.Target)

            if state >= 0 then
                (space.States Register.Current).[state] <- (space.States Register.Point).[state]

                for block in 0 .. space.Blocks - 1 do
                    let row register = space.Derivatives(block, register).Skip(state * width)
                    (row Register.Point).Span(width).CopyTo((row Register.Current).Span width)
