/// The IL of each operation, on numbers and on vectors, with its operands already on the stack.
module internal Estimable.Engine.Compilation.Opcodes

open System
open System.Collections.Concurrent
open System.Reflection
open System.Reflection.Emit
open Estimable.Engine.Modeling

let private methods = ConcurrentDictionary<string, MethodInfo>()

let private call (il: ILGenerator) (owner: Type) (name: string) (operands: Type[]) =
    let find (_: string) : MethodInfo =
        match
            owner.GetMethod(name, BindingFlags.Static ||| BindingFlags.Public ||| BindingFlags.NonPublic, operands)
        with
        | null -> (nonNull (owner.GetMethod name)).MakeGenericMethod typeof<float>
        | found -> found

    il.Emit(OpCodes.Call, methods.GetOrAdd(owner.Name + name, find))

let private callOnNumbers (il: ILGenerator) (name: string) (count: int) =
    let owner = if name.EndsWith("OrZero", StringComparison.Ordinal) then typeof<Limits> else typeof<Math>
    call il owner name (Array.create count typeof<float>)

let private callOperator (il: ILGenerator) (name: string) (count: int) =
    let vector, _ = Lanes.types ()
    call il vector name (Array.create count vector)

let private isVector (wide: bool) = wide && Lanes.width > 1

let typeOf (wide: bool) : Type = if wide then fst (Lanes.types ()) else typeof<float>

let broadcast (il: ILGenerator) : unit =
    if isVector true then
        call il (snd (Lanes.types ())) "Create" [| typeof<float> |]

/// a × b + c, in one instruction where the CPU has it.
let multiplyAdd (il: ILGenerator) (wide: bool) : unit =
    let owner = if wide then snd (Lanes.types ()) else typeof<float>
    call il owner "MultiplyAddEstimate" (Array.create 3 (typeOf wide))

let productOrZero (il: ILGenerator) : unit = callOnNumbers il "ProductOrZero" 2

let unary (il: ILGenerator) (wide: bool) (operation: Unary) : unit =
    match operation with
    | Unary.Negate when isVector wide -> callOperator il "op_UnaryNegation" 1
    | Unary.Negate -> il.Emit OpCodes.Neg
    | _ when isVector wide -> call il (snd (Lanes.types ())) (operation.ToString()) [| typeOf true |]
    | _ -> callOnNumbers il (operation.ToString()) 1

let binary (il: ILGenerator) (wide: bool) (operation: Binary) : unit =
    let arithmetic (opcode: OpCode) name = if isVector wide then callOperator il name 2 else il.Emit opcode

    let compare (opcodes: OpCode list) =
        for opcode in opcodes do
            il.Emit opcode

        il.Emit OpCodes.Conv_R8

    match operation with
    | Binary.Add -> arithmetic OpCodes.Add "op_Addition"
    | Binary.Subtract -> arithmetic OpCodes.Sub "op_Subtraction"
    | Binary.Multiply -> arithmetic OpCodes.Mul "op_Multiply"
    | Binary.Divide -> arithmetic OpCodes.Div "op_Division"
    | Binary.Less -> compare [ OpCodes.Clt ]
    | Binary.LessOrEqual -> compare [ OpCodes.Cgt_Un; OpCodes.Ldc_I4_0; OpCodes.Ceq ]
    | Binary.Equal -> compare [ OpCodes.Ceq ]
    | Binary.Power -> callOnNumbers il "Pow" 2
    | _ -> callOnNumbers il (operation.ToString()) 2
