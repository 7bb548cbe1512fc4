namespace Estimable.Engine.Compilation

open System
open System.Collections.Generic
open Estimable.Engine.Modeling

/// The five pointers that every kernel takes, in order.
[<RequireQualifiedAccess>]
type internal Area =
    /// What all kernels share: time, quantities, hoisted values, the factorisation.
    | Shared = 0
    /// The registers of the states, or of one block of directions.
    | Block = 1
    | Input = 2
    | Output = 3
    /// Local derivatives, which a value kernel leaves for its tangent kernel.
    | Slopes = 4

/// A place in memory: one number or, if `Wide`, one vector of lanes. `Index` counts in that size.
[<Struct>]
type internal Slot = { Area: Area; Index: int; Wide: bool }

module internal Slot =
    let number (area: Area) (index: int) : Slot = { Area = area; Index = index; Wide = false }
    let vector (area: Area) (index: int) : Slot = { Area = area; Index = index; Wide = true }

/// What a node depends on beside the quantities, which are fixed between restarts.
[<Flags; RequireQualifiedAccess>]
type internal Depends =
    | Nothing = 0
    | Time = 1
    | State = 2
    | Lanes = 4

/// Operands are indices of earlier nodes.
[<RequireQualifiedAccess>]
type internal Node =
    | Number of float
    | Load of Slot * Depends
    | Apply of Unary * int
    | Combine of Binary * int * int
    | Choose of condition: int * int * int

/// The expression graph. Equal nodes are one node, and a node's index is above its operands'.
[<Sealed>]
type internal Graph() =
    let nodes = List<Node>()
    let depends = List<Depends>()
    let operands = List<int[]>()
    let indexOf = Dictionary<Node, int>()

    let intern (node: Node) =
        match indexOf.TryGetValue node with
        | true, index -> index
        | _ ->
            let parts, dependence =
                match node with
                | Node.Number _ -> Array.empty, Depends.Nothing
                | Node.Load(_, dependence) -> Array.empty, dependence
                | Node.Apply(_, x) -> [| x |], depends[x]
                | Node.Combine(_, x, y) -> [| x; y |], depends[x] ||| depends[y]
                | Node.Choose(c, x, y) -> [| c; x; y |], depends[c] ||| depends[x] ||| depends[y]

            indexOf[node] <- nodes.Count
            nodes.Add node
            operands.Add parts
            depends.Add dependence
            nodes.Count - 1

    let zero = intern (Node.Number 0.0)
    let one = intern (Node.Number 1.0)
    let minusOne = intern (Node.Number -1.0)
    let isFixed x = depends[x] = Depends.Nothing
    let isWide x = depends[x] &&& Depends.Lanes = Depends.Lanes
    let commute operation (x: int) (y: int) = intern (Node.Combine(operation, min x y, max x y))

    member _.Count: int = nodes.Count

    member _.Item
        with get (index: int): Node = nodes[index]

    member _.Operands(node: int) : int[] = operands[node]
    member _.DependsOn(node: int, what: Depends) : bool = depends[node] &&& what <> Depends.Nothing
    member _.IsFixed(node: int) : bool = isFixed node
    member _.IsWide(node: int) : bool = isWide node
    member _.Zero: int = zero
    member _.One: int = one
    member _.MinusOne: int = minusOne
    member _.Number(value: float) : int = intern (Node.Number value)
    member _.Load(slot: Slot, what: Depends) : int =
        intern (Node.Load(slot, (if slot.Wide then Depends.Lanes else what)))

    member this.Negate(x: int) : int =
        match nodes[x] with
        | Node.Number value -> this.Number(0.0 - value)
        | Node.Apply(Unary.Negate, inner) -> inner
        | _ -> intern (Node.Apply(Unary.Negate, x))

    member this.Add(x: int, y: int) : int =
        match nodes[x], nodes[y] with
        | Node.Number a, Node.Number b -> this.Number(a + b)
        | _ when x = zero -> y
        | _ when y = zero -> x
        | Node.Apply(Unary.Negate, a), Node.Apply(Unary.Negate, b) -> this.Negate(this.Add(a, b))
        | _, Node.Apply(Unary.Negate, b) -> this.Difference(x, b)
        | Node.Apply(Unary.Negate, a), _ -> this.Difference(y, a)
        | _ -> commute Binary.Add x y

    member private _.Difference(x: int, y: int) : int = intern (Node.Combine(Binary.Subtract, x, y))
    member this.Subtract(x: int, y: int) : int = this.Add(x, this.Negate y)

    member this.Multiply(x: int, y: int) : int =
        match nodes[x], nodes[y] with
        | Node.Number a, Node.Number b -> this.Number(a * b)
        | _ when x = zero || y = zero -> zero
        | _ when x = one -> y
        | _ when y = one -> x
        | _ when x = minusOne -> this.Negate y
        | _ when y = minusOne -> this.Negate x
        // A scalar factor of a vector stays whole, so that it is one broadcast from memory.
        | _ when isWide x || isWide y -> commute Binary.Multiply x y
        | Node.Apply(Unary.Negate, a), _ -> this.Negate(this.Multiply(a, y))
        | _, Node.Apply(Unary.Negate, b) -> this.Negate(this.Multiply(x, b))
        | _ when isFixed y && not (isFixed x) -> this.Multiply(y, x)
        // Fixed factors gather, to be hoisted as one.
        | _, Node.Combine(Binary.Multiply, a, b) when isFixed x && isFixed a <> isFixed b ->
            if isFixed a then
                this.Multiply(this.Multiply(x, a), b)
            else
                this.Multiply(this.Multiply(x, b), a)
        | _ -> commute Binary.Multiply x y

    member this.Divide(x: int, y: int) : int =
        match nodes[x], nodes[y] with
        | Node.Number a, Node.Number b -> this.Number(a / b)
        | _ when y = one -> x
        | _ when isFixed y && not (isFixed x) -> this.Multiply(x, this.Divide(one, y))
        | _ -> intern (Node.Combine(Binary.Divide, x, y))

    member private this.WholePower(x: int, exponent: int) : int =
        if exponent = 0 then
            one
        else
            let half = this.WholePower(x, exponent / 2)
            this.Multiply(this.Multiply(half, half), (if exponent % 2 = 1 then x else one))

    member this.Apply(operation: Unary, x: int) : int =
        match operation, nodes[x] with
        | Unary.Negate, _ -> this.Negate x
        | _, Node.Number value -> this.Number(Operation.unary operation value)
        | _ -> intern (Node.Apply(operation, x))

    member this.Combine(operation: Binary, x: int, y: int) : int =
        match operation, nodes[x], nodes[y] with
        | _, Node.Number a, Node.Number b -> this.Number(Operation.binary operation a b)
        | Binary.Add, _, _ -> this.Add(x, y)
        | Binary.Subtract, _, _ -> this.Subtract(x, y)
        | Binary.Multiply, _, _ -> this.Multiply(x, y)
        | Binary.Divide, _, _ -> this.Divide(x, y)
        | (Binary.Power | Binary.PowerOrZero), _, Node.Number 0.5 -> this.Apply(Unary.Sqrt, x)
        | (Binary.Power | Binary.PowerOrZero), _, Node.Number n when n >= 0.0 && n <= 16.0 && n = floor n ->
            this.WholePower(x, int n)
        | Binary.Power, _, Node.Number n when n >= -16.0 && n < 0.0 && n = floor n ->
            this.Divide(one, this.WholePower(x, int -n))
        | _ -> intern (Node.Combine(operation, x, y))

    member _.Choose(condition: int, x: int, y: int) : int =
        match nodes[condition] with
        | Node.Number value -> if value <> 0.0 then x else y
        | _ when x = y -> x
        | _ -> intern (Node.Choose(condition, x, y))

    /// How often each node is used by the roots and the nodes under them. The walk does not look inside a node
    /// that `isLeaf` accepts.
    member _.Uses(roots: int[], isLeaf: int -> bool) : int[] =
        let uses = Array.zeroCreate<int> nodes.Count

        for root in roots do
            uses[root] <- uses[root] + 1

        for node in nodes.Count - 1 .. -1 .. 0 do
            if uses[node] > 0 && not (isLeaf node) then
                for operand in operands[node] do
                    uses[operand] <- uses[operand] + 1

        uses

    /// The largest parts of the roots that pass the test.
    member this.Frontier(roots: int[], test: int -> bool) : int[] =
        let uses = this.Uses(roots, test)
        let found = List<int>()

        for node in 0 .. uses.Length - 1 do
            if uses[node] > 0 && test node then
                found.Add node

        found.ToArray()
