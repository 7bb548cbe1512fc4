/// Orders a kernel's work, decides which nodes get a variable, and cuts the work into pieces that the JIT will
/// still optimise.
module internal Estimable.Engine.Compilation.Pieces

open System.Collections.Generic

/// Statements run in order, so a later one may load what an earlier one stored.
[<Struct>]
type Statement = { Target: Slot; Value: int }

[<RequireQualifiedAccess>]
type Instruction =
    | Compute of node: int
    | Store of Statement

type Plan =
    {
        Pieces: Instruction[][]
        /// The piece that computes a node into a variable, or -1 for a node that is written out where it is used.
        Home: int[]
        /// Where a node waits for later pieces: below the shared area.
        Spills: Dictionary<int, Slot>
        /// The numbers below the shared area that the spills take.
        Scratch: int
    }

// The JIT keeps 1024 variables in registers at most, and stops optimising at 8000 references to them.
[<Literal>]
let private PieceSize = 900

[<Literal>]
let private LargestTree = 48

/// For each node, the operations that it takes beside those in variables, and whether it gets a variable itself.
let private measure (g: Graph) (isLeaf: int -> bool) (statements: Statement[]) =
    let uses = g.Uses(statements |> Array.map _.Value, isLeaf)
    let size = Array.zeroCreate<int> uses.Length
    let named = Array.zeroCreate<bool> uses.Length

    for node in 0 .. uses.Length - 1 do
        if uses[node] > 0 && not (isLeaf node) then
            size[node] <- 1

            for operand in g.Operands node do
                size[node] <- size[node] + (if named[operand] then 0 else size[operand])

            named[node] <- uses[node] > 1 || g[node].IsChoose || size[node] > LargestTree

    size, named

/// Depth first from each statement, which keeps a value close to its uses.
let private order (g: Graph) (isLeaf: int -> bool) (named: bool[]) (statements: Statement[]) =
    let instructions = List<Instruction>()
    let seen = Array.zeroCreate<bool> named.Length
    let pending = Stack<int>()

    for statement in statements do
        pending.Push statement.Value

        while pending.Count > 0 do
            match pending.Pop() with
            | finished when finished < 0 -> instructions.Add(Instruction.Compute(~~~finished))
            | node when seen[node] || isLeaf node -> ()
            | node ->
                seen[node] <- true

                if named[node] then
                    pending.Push(~~~node)

                for operand in g.Operands node do
                    pending.Push operand

        instructions.Add(Instruction.Store statement)

    instructions

/// `isLeaf` accepts numbers, loads and the nodes that another kernel has already stored.
let plan (g: Graph) (isLeaf: int -> bool) (statements: Statement[]) : Plan =
    let size, named = measure g isLeaf statements
    let pieces = List<List<Instruction>>()
    let home = Array.create named.Length -1
    let spills = Dictionary<int, Slot>()
    let scratch = ref 0
    let mutable room = 0

    let rec reach (node: int) =
        if not named[node] then
            if not (isLeaf node) then
                Array.iter reach (g.Operands node)
        elif home[node] < pieces.Count - 1 && not (spills.ContainsKey node) then
            let width = if g.IsWide node then Lanes.width else 1
            let below = (scratch.Value + width - 1) / width + 1
            spills[node] <- { Area = Area.Shared; Index = -below; Wide = g.IsWide node }
            scratch.Value <- below * width

    for instruction in order g isLeaf named statements do
        if room <= 0 then
            pieces.Add(List())
            room <- PieceSize

        pieces[pieces.Count - 1].Add instruction

        match instruction with
        | Instruction.Compute node ->
            Array.iter reach (g.Operands node)
            home[node] <- pieces.Count - 1
            room <- room - size[node]
        | Instruction.Store statement ->
            reach statement.Value
            room <- room - 1 - (if named[statement.Value] then 0 else size[statement.Value])

    {
        Pieces = [| for piece in pieces -> piece.ToArray() |]
        Home = home
        Spills = spills
        Scratch = scratch.Value
    }
