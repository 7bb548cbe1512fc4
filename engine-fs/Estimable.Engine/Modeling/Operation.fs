namespace Estimable.Engine.Modeling

open System

/// Operations on one number. Conditions are numbers too: 1 is true and 0 is false.
[<RequireQualifiedAccess>]
type internal Unary =
    | Negate = 0
    | Abs = 1
    | Sqrt = 2
    | Exp = 3
    | Log = 4
    | Sin = 5
    | Cos = 6
    | Tan = 7
    | Asin = 8
    | Acos = 9
    | Atan = 10
    | Sinh = 11
    | Cosh = 12
    | Tanh = 13
    /// 1/x, and 0 at x = 0. Only derivatives hold it: see `Limits`.
    | InverseOrZero = 14
    /// ln x, and 0 at x = 0. Only derivatives hold it: see `Limits`.
    | LogOrZero = 15

/// Operations on two numbers.
[<RequireQualifiedAccess>]
type internal Binary =
    | Add = 0
    | Subtract = 1
    | Multiply = 2
    | Divide = 3
    | Power = 4
    | Atan2 = 5
    | Min = 6
    | Max = 7
    | Less = 8
    | LessOrEqual = 9
    | Equal = 10
    /// x^y, and 0 where x = 0 and y < 0. Only derivatives hold it: see `Limits`.
    | PowerOrZero = 11

/// The slope of a root is infinite at zero, where a vessel starts empty. It only ever multiplies a zero
/// sensitivity there, or steers one step that error control then checks, so derivatives take it as zero.
type internal Limits =
    static member InverseOrZero(x: float) : float = if x = 0.0 then 0.0 else 1.0 / x
    static member ProductOrZero(x: float, y: float) : float = if x = 0.0 || y = 0.0 then 0.0 else x * y
    static member LogOrZero(x: float) : float = if x = 0.0 then 0.0 else Math.Log x
    static member PowerOrZero(x: float, y: float) : float = if x = 0.0 && y < 0.0 then 0.0 else Math.Pow(x, y)

/// The value of each operation, for folding constants and for start values.
module internal Operation =
    let unary (operation: Unary) (x: float) : float =
        match operation with
        | Unary.Negate -> -x
        | Unary.Abs -> abs x
        | Unary.Sqrt -> sqrt x
        | Unary.Exp -> exp x
        | Unary.Log -> log x
        | Unary.Sin -> sin x
        | Unary.Cos -> cos x
        | Unary.Tan -> tan x
        | Unary.Asin -> asin x
        | Unary.Acos -> acos x
        | Unary.Atan -> atan x
        | Unary.Sinh -> sinh x
        | Unary.Cosh -> cosh x
        | Unary.Tanh -> tanh x
        | Unary.InverseOrZero -> Limits.InverseOrZero x
        | Unary.LogOrZero -> Limits.LogOrZero x
        | other -> invalidArg (nameof operation) $"Unknown operation {other}."

    let binary (operation: Binary) (x: float) (y: float) : float =
        let truth holds = if holds then 1.0 else 0.0

        match operation with
        | Binary.Add -> x + y
        | Binary.Subtract -> x - y
        | Binary.Multiply -> x * y
        | Binary.Divide -> x / y
        | Binary.Power -> Math.Pow(x, y)
        | Binary.Atan2 -> Math.Atan2(x, y)
        | Binary.Min -> Math.Min(x, y)
        | Binary.Max -> Math.Max(x, y)
        | Binary.Less -> truth (x < y)
        | Binary.LessOrEqual -> truth (x <= y)
        | Binary.Equal -> truth (x = y)
        | Binary.PowerOrZero -> Limits.PowerOrZero(x, y)
        | other -> invalidArg (nameof operation) $"Unknown operation {other}."
