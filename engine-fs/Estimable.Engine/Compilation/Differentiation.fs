/// Sparse forward-mode differentiation on the graph. A node's differential is a short sum, slope × source, whose
/// slopes are nodes again. With states as sources that is a row of the Jacobian; with vectors of lanes it is the
/// code of the sensitivities.
module internal Estimable.Engine.Compilation.Differentiation

open System.Collections.Generic

[<Struct>]
type Term =
    {
        Source: int
        Slope: int
        /// It came through a branch of an `if`. While the branch is off the slope is zero and the source may be NaN.
        Guarded: bool
    }

/// Terms by rising source.
type Differential = Term[]

let ofSource (g: Graph) (source: int) : Differential = [| { Source = source; Slope = g.One; Guarded = false } |]

let private scale (g: Graph) (factor: int) (terms: Differential) : Differential =
    if factor = g.Zero then Array.empty
    elif factor = g.One then terms
    else Array.map (fun term -> { term with Slope = g.Multiply(factor, term.Slope) }) terms

/// Joins the slopes of equal sources; a side without the source gives zero.
let private merge (g: Graph) (join: int -> int -> int) (guard: bool) (left: Differential) (right: Differential) =
    let merged = List<Term>(left.Length + right.Length)
    let mutable i = 0
    let mutable j = 0

    while i < left.Length || j < right.Length do
        let fromLeft = j = right.Length || (i < left.Length && left[i].Source <= right[j].Source)
        let fromRight = i = left.Length || (j < right.Length && right[j].Source <= left[i].Source)

        merged.Add
            {
                Source = if fromLeft then left[i].Source else right[j].Source
                Slope = join (if fromLeft then left[i].Slope else g.Zero) (if fromRight then right[j].Slope else g.Zero)
                Guarded = guard || (fromLeft && left[i].Guarded) || (fromRight && right[j].Guarded)
            }

        i <- if fromLeft then i + 1 else i
        j <- if fromRight then j + 1 else j

    merged.ToArray()

/// The chain rule at a node that has operands.
let chain (g: Graph) (differentialOf: int -> Differential) (node: int) : Differential =
    if g.Operands node |> Array.forall (fun operand -> (differentialOf operand).Length = 0) then
        Array.empty
    else
        match g[node] with
        | Node.Apply(operation, x) -> scale g (Slopes.unary g operation x node) (differentialOf x)
        | Node.Combine(operation, x, y) ->
            let struct (byX, byY) = Slopes.binary g operation x y node
            let add a b =
                if a = g.Zero then b
                elif b = g.Zero then a
                else g.Add(a, b)
            merge g add false (scale g byX (differentialOf x)) (scale g byY (differentialOf y))
        | Node.Choose(condition, x, y) ->
            merge g (fun a b -> g.Choose(condition, a, b)) true (differentialOf x) (differentialOf y)
        | Node.Number _
        | Node.Load _ -> Array.empty

/// The non-zero derivatives of each root with respect to time and the states, whose load nodes are the sources.
let gradients (g: Graph) (roots: int[]) : Differential[] =
    let uses = g.Uses(roots, g.IsFixed)
    let found = Array.create uses.Length Array.empty

    for node in 0 .. uses.Length - 1 do
        if uses[node] > 0 && not (g.IsFixed node) then
            found[node] <- if g[node].IsLoad then ofSource g node else chain g (fun operand -> found[operand]) node

    roots |> Array.map (fun root -> found[root])

/// The sum that a differential stands for, where its sources are nodes.
let total (g: Graph) (terms: Differential) : int =
    let add sum (term: Term) =
        let product = g.Multiply(term.Slope, term.Source)
        g.Add(sum, (if term.Guarded then g.Choose(term.Slope, product, g.Zero) else product))

    // Plain sources go first, so that every product after them fuses with an addition.
    let plain, scaled = terms |> Array.partition (fun term -> term.Slope = g.One || term.Slope = g.MinusOne)
    Array.fold add (Array.fold add g.Zero plain) scaled
