/// The built-in plants by name.
module internal Estimable.Plants.Catalogue

open System
open Estimable.Engine.Modeling

let plants: (string * Func<ModelDefinition>)[] =
    [|
        "copolymer", Func<_> Copolymer.Reactor.define
        "cstr", Func<_> Cstr.define
        "epdm", Func<_> Epdm.define
        "fluidised-bed", Func<_> FluidisedBed.TwoPhasePlant.define
        "gas-phase", Func<_> GasPhase.define
        "stirred-bed", Func<_> FluidisedBed.StirredBed.define
    |]
