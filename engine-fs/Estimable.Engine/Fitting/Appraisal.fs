namespace Estimable.Engine.Fitting

open Estimable.Engine.Simulation

/// An experiment, fitted or held out, simulated at an estimate.
[<ReferenceEquality>]
type internal Rerun = { Run: Run; Traces: Result<Trace[], string>; StartsUnstable: bool }

/// All that is reported about an estimate, but for its profiles.
[<ReferenceEquality>]
type internal Appraisal = { Uncertainty: Uncertainty; Reruns: Rerun[] }

module internal Appraise =
    /// The errors come from the search's own sample times, so that chi2 is exactly the one it minimised. The curves need
    /// more times, and are simulated meanwhile. It is an error if the estimate cannot be compared with the fitted data.
    let at (problem: Problem, threads: int, runs: Run[], estimate: float[]) : Result<Appraisal, string> =
        let uncertainty =
            lazy
                (Likelihood(problem, problem.Tolerances, true).Compare estimate
                 |> Result.map (fun comparison -> Uncertainty(problem, comparison)))

        let rerun (predictor: Predictor) (run: Run) =
            let times = Prediction.curveTimes run.Experiment
            let trajectory = predictor.Run(estimate, { run.Experiment with Times = times })
            let unstable = predictor.StartsUnstable(estimate, run.Experiment)
            let traces known = Prediction.traces (problem, known) (run, times, trajectory)
            { Run = run; Traces = Result.bind traces uncertainty.Value; StartsUnstable = unstable }

        let reruns =
            Work.map threads (1 + runs.Length) (fun () -> Predictor(problem, problem.Tolerances, true)) (fun own job ->
                if job = 0 then
                    uncertainty.Force() |> ignore
                    None
                else
                    Some(rerun own runs[job - 1]))

        uncertainty.Value
        |> Result.map (fun known -> { Uncertainty = known; Reruns = Array.choose id reruns })
