namespace Estimable.Engine.Modeling

open System
open System.Collections.Generic

[<RequireQualifiedAccess; ReferenceEquality>]
type internal Shape =
    | Number of float
    | Time
    /// The quantity at this index in the draft that `owner` stands for.
    | Symbol of owner: obj * index: int
    | Apply of Unary * Expr
    | Combine of Binary * Expr * Expr
    | Choose of condition: Expr * Expr * Expr

/// A formula in a model's quantities. F#'s own operators and functions (`exp`, `sqrt`, `**`) build it.
and [<Sealed>] Expr internal (shape: Shape) =
    member internal _.Shape: Shape = shape

    static member internal Apply(operation: Unary, x: Expr) : Expr = Expr(Shape.Apply(operation, x))
    static member internal Combine(operation: Binary, x: Expr, y: Expr) : Expr = Expr(Shape.Combine(operation, x, y))

    /// A number as a formula.
    static member Of(value: float) : Expr =
        if Double.IsNaN value then
            invalidArg (nameof value) "A number in a model cannot be NaN."

        Expr(Shape.Number value)

    static member op_Implicit(value: float) : Expr = Expr.Of value
    static member Zero: Expr = Expr.Of 0.0

    /// The model's time.
    static member Time: Expr = Expr Shape.Time

    static member (~-)(x: Expr) : Expr = Expr.Apply(Unary.Negate, x)
    static member (+)(x: Expr, y: Expr) : Expr = Expr.Combine(Binary.Add, x, y)
    static member (+)(x: Expr, y: float) : Expr = x + Expr.Of y
    static member (+)(x: float, y: Expr) : Expr = Expr.Of x + y
    static member (-)(x: Expr, y: Expr) : Expr = Expr.Combine(Binary.Subtract, x, y)
    static member (-)(x: Expr, y: float) : Expr = x - Expr.Of y
    static member (-)(x: float, y: Expr) : Expr = Expr.Of x - y
    static member (*)(x: Expr, y: Expr) : Expr = Expr.Combine(Binary.Multiply, x, y)
    static member (*)(x: Expr, y: float) : Expr = x * Expr.Of y
    static member (*)(x: float, y: Expr) : Expr = Expr.Of x * y
    static member (/)(x: Expr, y: Expr) : Expr = Expr.Combine(Binary.Divide, x, y)
    static member (/)(x: Expr, y: float) : Expr = x / Expr.Of y
    static member (/)(x: float, y: Expr) : Expr = Expr.Of x / y
    static member Pow(x: Expr, y: Expr) : Expr = Expr.Combine(Binary.Power, x, y)
    static member Pow(x: Expr, y: float) : Expr = Expr.Pow(x, Expr.Of y)
    static member Abs(x: Expr) : Expr = Expr.Apply(Unary.Abs, x)
    static member Sqrt(x: Expr) : Expr = Expr.Apply(Unary.Sqrt, x)
    static member Exp(x: Expr) : Expr = Expr.Apply(Unary.Exp, x)
    static member Log(x: Expr) : Expr = Expr.Apply(Unary.Log, x)
    static member Log10(x: Expr) : Expr = Expr.Log x / Math.Log 10.0
    static member Sin(x: Expr) : Expr = Expr.Apply(Unary.Sin, x)
    static member Cos(x: Expr) : Expr = Expr.Apply(Unary.Cos, x)
    static member Tan(x: Expr) : Expr = Expr.Apply(Unary.Tan, x)
    static member Asin(x: Expr) : Expr = Expr.Apply(Unary.Asin, x)
    static member Acos(x: Expr) : Expr = Expr.Apply(Unary.Acos, x)
    static member Atan(x: Expr) : Expr = Expr.Apply(Unary.Atan, x)
    static member Atan2(y: Expr, x: Expr) : Expr = Expr.Combine(Binary.Atan2, y, x)
    static member Sinh(x: Expr) : Expr = Expr.Apply(Unary.Sinh, x)
    static member Cosh(x: Expr) : Expr = Expr.Apply(Unary.Cosh, x)
    static member Tanh(x: Expr) : Expr = Expr.Apply(Unary.Tanh, x)
    static member Min(x: Expr, y: Expr) : Expr = Expr.Combine(Binary.Min, x, y)
    static member Max(x: Expr, y: Expr) : Expr = Expr.Combine(Binary.Max, x, y)

    /// The condition x < y. A condition is 1 where it holds and 0 elsewhere.
    static member Less(x: Expr, y: Expr) : Expr = Expr.Combine(Binary.Less, x, y)
    static member LessOrEqual(x: Expr, y: Expr) : Expr = Expr.Combine(Binary.LessOrEqual, x, y)
    static member Greater(x: Expr, y: Expr) : Expr = Expr.Less(y, x)
    static member GreaterOrEqual(x: Expr, y: Expr) : Expr = Expr.LessOrEqual(y, x)
    static member Equal(x: Expr, y: Expr) : Expr = Expr.Combine(Binary.Equal, x, y)

    /// One of two formulas. In a rate, the integrator stops and restarts where the condition changes.
    static member If(condition: Expr, whenTrue: Expr, whenFalse: Expr) : Expr =
        Expr(Shape.Choose(condition, whenTrue, whenFalse))

    static member Not(condition: Expr) : Expr = Expr.If(condition, Expr.Zero, Expr.Of 1.0)
    static member And(first: Expr, second: Expr) : Expr = Expr.If(first, second, Expr.Zero)
    static member Or(first: Expr, second: Expr) : Expr = Expr.If(first, Expr.Of 1.0, second)

/// Walks over formulas. None recurses, because a sum of ten thousand terms is that deep.
module internal Walk =
    let private operands (formula: Expr) : Expr[] =
        match formula.Shape with
        | Shape.Apply(_, x) -> [| x |]
        | Shape.Combine(_, x, y) -> [| y; x |]
        | Shape.Choose(condition, x, y) -> [| y; x; condition |]
        | _ -> Array.empty

    /// A function that computes a result for each distinct part of a formula, operands first, and remembers it.
    /// `combine` gets a part and a way to look up its operands' results.
    let fold (combine: Expr -> (Expr -> 'Result) -> 'Result) : Expr -> 'Result =
        let results = Dictionary<Expr, 'Result>(HashIdentity.Reference)
        let resultOf part = results[part]
        let pending = Stack<Expr>()

        fun root ->
            pending.Push root

            while pending.Count > 0 do
                let part = pending.Peek()
                let depth = pending.Count

                if not (results.ContainsKey part) then
                    for operand in operands part do
                        if not (results.ContainsKey operand) then
                            pending.Push operand

                    if pending.Count = depth then
                        results[part] <- combine part resultOf

                if pending.Count = depth then
                    pending.Pop() |> ignore

            results[root]

    /// A function that rewrites formulas, with `replace index` in place of each symbol.
    let substitute (replace: int -> Expr) : Expr -> Expr =
        fold (fun part rewritten ->
            match part.Shape with
            | Shape.Symbol(_, index) -> replace index
            | Shape.Apply(operation, x) -> Expr.Apply(operation, rewritten x)
            | Shape.Combine(operation, x, y) -> Expr.Combine(operation, rewritten x, rewritten y)
            | Shape.Choose(condition, x, y) -> Expr.If(rewritten condition, rewritten x, rewritten y)
            | Shape.Number _
            | Shape.Time -> part)

    /// A function that evaluates formulas by interpretation: for declared values, never for a simulation.
    let evaluate (time: float) (valueOf: int -> float) : Expr -> float =
        fold (fun part value ->
            match part.Shape with
            | Shape.Number number -> number
            | Shape.Time -> time
            | Shape.Symbol(_, index) -> valueOf index
            | Shape.Apply(operation, x) -> Operation.unary operation (value x)
            | Shape.Combine(operation, x, y) -> Operation.binary operation (value x) (value y)
            | Shape.Choose(condition, x, y) -> if value condition <> 0.0 then value x else value y)

    /// A function that says whether a formula holds a number, symbol or time that passes the test.
    let exists (test: Shape -> bool) : Expr -> bool =
        fold (fun part found ->
            match operands part with
            | [||] -> test part.Shape
            | parts -> Array.exists found parts)
