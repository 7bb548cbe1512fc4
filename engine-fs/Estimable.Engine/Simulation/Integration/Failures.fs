/// The words for each way in which a simulation can stop: when, in which state, and what to try.
module internal Estimable.Engine.Simulation.Integration.Failures

open System.Globalization
open Estimable.Engine.Compilation
open Estimable.Engine.Simulation

let private number (value: float) = value.ToString("G6", CultureInfo.InvariantCulture).Replace('E', 'e')

/// A state's name and present value.
let describe (space: Workspace) (state: int) : string =
    let model = space.Model.Definition
    "'"
    + model.Quantities[model.States[state]].Label.Name
    + "' (now "
    + number (space.States Register.Current).[state]
    + ")"

let private stopped (cause: Cause) (time: float) (account: string) : Failure =
    {
        Cause = cause
        Time = time
        Message = "The integration stopped at time " + number time + ": " + account
    }

let notFinite (space: Workspace) (time: float) (state: int) : Failure =
    "the rate of state "
    + describe space state
    + " is not a finite number. "
    + "Look in its equation for a division by zero, an overflow, or a root or logarithm of a negative value; "
    + "max(x, 0) guards a root. Check the start values and the parameters too."
    |> stopped Cause.NotFinite time

let collapsed (space: Workspace) (time: float) (state: int) : Failure =
    "the step shrank to nothing in state "
    + describe space state
    + ". "
    + "The solution or its sensitivities may run away there: check the signs and the parameters in its equation. "
    + "If it is only very small, try a larger solver.atol or give the state a nominal size."
    |> stopped Cause.StepCollapsed time

let budgetSpent (space: Workspace) (time: float) (state: int) (steps: int) : Failure =
    string steps
    + " steps did not reach the next sample, with the largest error in state "
    + describe space state
    + ". "
    + "Look for a fast oscillation, or try a larger solver.rtol, solver.atol or solver.maxSteps."
    |> stopped Cause.BudgetSpent time

let chattering (space: Workspace) (time: float) (state: int) : Failure =
    "an `if` in the rate of state "
    + describe space state
    + " switches back and forth without end, "
    + "because each branch drives the model into the other. Try a smooth transition, such as tanh, in its place."
    |> stopped Cause.Chattering time

let neverRests (space: Workspace) (horizon: float) (state: int) : string =
    "State "
    + describe space state
    + ", or its sensitivity, was still moving at time "
    + number horizon
    + "."

let noSteadyState (time: float) (triedNewton: bool) (account: string) : Failure =
    let tried =
        if triedNewton then
            "Damped Newton iteration from the start values did not converge, and integration did not come to rest. "
        else
            "Integration did not come to rest. "

    let advice =
        " The model may oscillate or drift at these inputs; if it does not, try start values nearer the steady state."
    {
        Cause = Cause.NoSteadyState
        Time = time
        Message = "No steady state was found. " + tried + account + advice
    }
