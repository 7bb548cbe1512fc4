/// Random formulas, in each of the three ways of writing a model, and in dual numbers as an independent check.
module Estimable.Engine.Tests.Formulas

open System
open FsCheck
open FsCheck.FSharp
open Estimable
open Estimable.Engine.Modeling

type Formula =
    | Number of float
    | Variable of int
    | Time
    | Call of string * Formula
    | Infix of string * Formula * Formula
    | IfLess of Formula * Formula * Formula * Formula

/// A value and its derivative along one direction.
type Dual = { V: float; D: float }

let private plain value = { V = value; D = 0.0 }

/// Each function in F#, in C#, and as a value and a slope.
let private functions: Map<string, (Expr -> Expr) * (Expression -> Expression) * (float -> float * float)> =
    Map
        [
            "sin", (sin, Expression.Sin, fun x -> sin x, cos x)
            "cos", (cos, Expression.Cos, fun x -> cos x, -sin x)
            "tan", (tan, Expression.Tan, fun x -> tan x, 1.0 / cos x ** 2.0)
            "asin", (asin, Expression.Asin, fun x -> asin x, (1.0 - x * x) ** -0.5)
            "acos", (acos, Expression.Acos, fun x -> acos x, -((1.0 - x * x) ** -0.5))
            "atan", (atan, Expression.Atan, fun x -> atan x, 1.0 / (1.0 + x * x))
            "sinh", (sinh, Expression.Sinh, fun x -> sinh x, cosh x)
            "cosh", (cosh, Expression.Cosh, fun x -> cosh x, sinh x)
            "tanh", (tanh, Expression.Tanh, fun x -> tanh x, 1.0 / cosh x ** 2.0)
            "exp", (exp, Expression.Exp, fun x -> exp x, exp x)
            "log", (log, Expression.Log, fun x -> log x, 1.0 / x)
            "log10", (log10, Expression.Log10, fun x -> log10 x, 1.0 / (x * log 10.0))
            "sqrt", (sqrt, Expression.Sqrt, fun x -> sqrt x, 0.5 / sqrt x)
            "abs", (abs, Expression.Abs, fun x -> abs x, float (sign x))
            "-", ((~-), (~-), fun x -> -x, -1.0)
        ]

/// The same for two operands, with a slope for each.
let private operators
    : Map<
          string,
          (Expr -> Expr -> Expr) * (Expression -> Expression -> Expression) * (float -> float -> float * float * float)
       > =
    let curried f x y = f (x, y)
    let power x y = x ** y, y * x ** (y - 1.0), (if x > 0.0 then x ** y * log x else 0.0)

    Map
        [
            "+", ((+), (+), fun x y -> x + y, 1.0, 1.0)
            "-", ((-), (-), fun x y -> x - y, 1.0, -1.0)
            "*", ((*), (*), fun x y -> x * y, y, x)
            "/", ((/), (/), fun x y -> x / y, 1.0 / y, -x / (y * y))
            "^", (( ** ), curried Expression.Pow, power)
            "min", (curried Expr.Min, curried Expression.Min, fun x y -> if x <= y then x, 1.0, 0.0 else y, 0.0, 1.0)
            "max", (curried Expr.Max, curried Expression.Max, fun x y -> if x >= y then x, 1.0, 0.0 else y, 0.0, 1.0)
            "atan2",
            (curried Expr.Atan2,
             curried Expression.Atan2,
             fun y x -> atan2 y x, x / (x * x + y * y), -y / (x * x + y * y))
        ]

let private fold number variable time call infix ifLess =
    let rec go =
        function
        | Number value -> number value
        | Variable index -> variable index
        | Time -> time
        | Call(name, x) -> call name (go x)
        | Infix(name, x, y) -> infix name (go x) (go y)
        | IfLess(a, b, x, y) -> ifLess (go a) (go b) (go x) (go y)

    go

let inFSharp (variables: Expr[]) =
    let call name = let f, _, _ = functions[name] in f
    let infix name = let f, _, _ = operators[name] in f
    fold Expr.Of (Array.get variables) Expr.Time call infix (fun a b x y -> Expr.If(Expr.Less(a, b), x, y))

let inCSharp (variables: Expression[]) =
    let call name = let _, f, _ = functions[name] in f
    let infix name = let _, f, _ = operators[name] in f
    let ifLess a b x y = Expression.If(Expression.op_LessThan (a, b), x, y)
    fold Expression.op_Implicit (Array.get variables) Expression.Time call infix ifLess

let inText (variables: string[]) =
    let number (value: float) = "(" + value.ToString("R", Globalization.CultureInfo.InvariantCulture) + ")"
    let infix (name: string) x y = if name.Length > 1 then $"{name}({x}, {y})" else $"({x} {name} {y})"
    let ifLess a b x y = $"(if {a} < {b} then {x} else {y})"
    fold number (Array.get variables) "time" (fun name x -> $"({name}({x}))") infix ifLess

let inDuals (time: float) (variables: Dual[]) =
    let call name (x: Dual) =
        let _, _, f = functions[name]
        let value, slope = f x.V
        { V = value; D = slope * x.D }

    let infix name (x: Dual) (y: Dual) =
        let _, _, f = operators[name]
        let value, byX, byY = f x.V y.V
        { V = value; D = byX * x.D + byY * y.D }

    fold plain (Array.get variables) (plain time) call infix (fun a b x y -> if a.V < b.V then x else y)

/// Formulas that are defined everywhere and of moderate size. Smooth ones have no kink or jump.
let formula (variables: int) (smooth: bool) : Gen<Formula> =
    let bounded x = Infix("*", Number 0.9, Call("sin", x))
    let positive x = Infix("+", Number 1.25, bounded x)
    let variable = Gen.choose (0, variables - 1) |> Gen.map Variable
    let leaf =
        Gen.frequency
            [
                6, variable
                2, Gen.elements [ -1.0; 0.0; 1.0; 0.37; -2.5 ] |> Gen.map Number
                1, Gen.constant Time
            ]

    let rec grow depth =
        if depth = 0 then
            leaf
        else
            gen {
                let! x, y, z = Gen.three (grow (depth - 1))
                let! exponent = Gen.elements [ -2.0; -0.7; 0.5; 1.5; 2.0; 3.0 ]
                let apart = Infix("+", y, Number 0.123)

                return!
                    Gen.elements
                        [
                            yield x
                            for name in [ "+"; "-"; "*"; "+"; "-"; "*" ] -> Infix(name, x, y)
                            for name in [ "/"; "atan2" ] -> Infix(name, x, positive y)
                            yield Infix("^", positive x, bounded y)
                            yield Infix("^", positive x, Number exponent)
                            yield Infix("+", Infix("*", x, x), Infix("*", x, y))
                            for name in [ "sin"; "cos"; "atan"; "tanh"; "-" ] -> Call(name, x)
                            for name in [ "tan"; "asin"; "acos"; "sinh"; "cosh"; "exp" ] -> Call(name, bounded x)
                            for name in [ "log"; "log10"; "sqrt" ] -> Call(name, positive x)
                            if not smooth then
                                yield!
                                    [
                                        Call("abs", apart)
                                        Infix("min", x, apart)
                                        Infix("max", x, apart)
                                        IfLess(x, apart, z, y)
                                    ]
                        ]
            }

    grow 3
