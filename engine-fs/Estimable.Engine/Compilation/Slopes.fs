/// The derivative of each operation with respect to its operands.
module internal Estimable.Engine.Compilation.Slopes

open Estimable.Engine.Modeling

/// The slope of `result` = operation(x).
let unary (g: Graph) (operation: Unary) (x: int) (result: int) : int =
    let square value = g.Multiply(value, value)
    let inverse value = g.Divide(g.One, value)
    let arcSlope () = g.Apply(Unary.InverseOrZero, g.Apply(Unary.Sqrt, g.Subtract(g.One, square x)))

    match operation with
    | Unary.Negate -> g.MinusOne
    | Unary.Abs -> g.Choose(g.Combine(Binary.Less, x, g.Zero), g.MinusOne, g.One)
    | Unary.Sqrt -> g.Multiply(g.Number 0.5, g.Apply(Unary.InverseOrZero, result))
    | Unary.Exp -> result
    | Unary.Log -> inverse x
    | Unary.Sin -> g.Apply(Unary.Cos, x)
    | Unary.Cos -> g.Negate(g.Apply(Unary.Sin, x))
    | Unary.Tan -> g.Add(g.One, square result)
    | Unary.Asin -> arcSlope ()
    | Unary.Acos -> g.Negate(arcSlope ())
    | Unary.Atan -> inverse (g.Add(g.One, square x))
    | Unary.Sinh -> g.Apply(Unary.Cosh, x)
    | Unary.Cosh -> g.Apply(Unary.Sinh, x)
    | Unary.Tanh -> g.Subtract(g.One, square result)
    | Unary.InverseOrZero -> g.Negate(square result)
    | Unary.LogOrZero -> g.Apply(Unary.InverseOrZero, x)
    | other -> invalidArg (nameof operation) $"Unknown operation {other}."

/// The slopes of `result` = operation(x, y), for x and for y.
let binary (g: Graph) (operation: Binary) (x: int) (y: int) (result: int) : struct (int * int) =
    let picks condition = struct (g.Choose(condition, g.One, g.Zero), g.Choose(condition, g.Zero, g.One))

    match operation with
    | Binary.Add -> g.One, g.One
    | Binary.Subtract -> g.One, g.MinusOne
    | Binary.Multiply -> y, x
    | Binary.Divide ->
        let inverse = g.Divide(g.One, y)
        inverse, g.Negate(g.Multiply(result, inverse))
    | Binary.Power
    | Binary.PowerOrZero ->
        g.Multiply(y, g.Combine(Binary.PowerOrZero, x, g.Subtract(y, g.One))),
        g.Multiply(result, g.Apply(Unary.LogOrZero, x))
    | Binary.Atan2 ->
        let inverse = g.Apply(Unary.InverseOrZero, g.Add(g.Multiply(x, x), g.Multiply(y, y)))
        g.Multiply(y, inverse), g.Negate(g.Multiply(x, inverse))
    | Binary.Min -> picks (g.Combine(Binary.LessOrEqual, x, y))
    | Binary.Max -> picks (g.Combine(Binary.LessOrEqual, y, x))
    | Binary.Less
    | Binary.LessOrEqual
    | Binary.Equal -> g.Zero, g.Zero
    | other -> invalidArg (nameof operation) $"Unknown operation {other}."
