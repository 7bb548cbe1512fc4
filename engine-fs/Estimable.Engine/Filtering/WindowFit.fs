namespace Estimable.Engine.Filtering

open System
open MathNet.Numerics.LinearAlgebra
open Estimable.Engine.Optimization

/// The nonlinear dynamic parameter estimator of Sirohi and Choi (1996): constant parameters by weighted least squares,
/// with the model run from the filter's state at t0 and its outputs shifted by the bias d(t0) = measured − model.
[<Sealed>]
type internal WindowFit(setup: FilterSetup) =
    /// The paper has no prior. One this many scales wide only holds a parameter that no reading has touched yet.
    [<Literal>]
    let PriorWidth = 10.0

    let build = Matrix<float>.Build
    let size, states = setup.Tracked.Length, setup.Model.States.Length
    let parameters, count = setup.Tracked[states..], size - states
    let widths =
        parameters
        |> Array.mapi (fun k p -> PriorWidth * max p.Scale setup.StartRoot[states + k, states + k])
    let priorSlopes =
        widths |> Array.mapi (fun k width -> Array.init count (fun j -> if j = k then 1.0 / width else 0.0))
    let byParameters, byAll = WindowRun(setup, [| states .. size - 1 |]), WindowRun(setup, [| 0 .. size - 1 |])

    let startWith (nodes: Node[]) (fitted: float[]) = Array.append nodes[0].Belief.Mean[.. states - 1] fitted

    let search (nodes: Node[]) (bias: float[]) : Minimum =
        let run, centre = byParameters.Through(nodes, bias), nodes[0].Belief.Mean[states..]

        let evaluate (trial: float[]) =
            run (startWith nodes trial)
            |> Result.map (fun misfit ->
                let prior = trial |> Array.mapi (fun k value -> (value - centre[k]) / widths[k])
                Quadratic.ofResiduals
                    (Array.append prior misfit.Residuals)
                    (Array.concat (Array.append priorSlopes misfit.Slopes)))

        let region: Region =
            {
                Lower = parameters |> Array.map _.Min
                Upper = parameters |> Array.map _.Max
                Scale = fun k _ -> widths[k] / PriorWidth
            }

        let limits = { TrustRegion.defaults with Iterations = 50; Tolerance = 1e-6 }
        TrustRegion.minimize limits region evaluate (Array.last nodes).Belief.Mean[states..]

    /// The root of the last z's covariance. The fit passes three errors on, taken as independent: those of the readings,
    /// of the bias (one reading's for each gauge), and of the filter's states at t0.
    let uncertainty (nodes: Node[]) (withBias: bool) (misfit: WindowMisfit) : float[] =
        let gauges = nodes[1..] |> Array.collect _.UsedReadings |> Array.map (fst >> _.Gauge)
        let jacobian = Array.append priorSlopes (misfit.Slopes |> Array.map (fun row -> row[states..]))
        let decomposed = (build.DenseOfRowArrays jacobian).QR Factorization.QRMethod.Thin
        let transition =
            build.Dense(
                size,
                size,
                (fun i j ->
                    if i < states then misfit.LastSlopes[i, j]
                    elif i = j then 1.0
                    else 0.0)
            )
        let byFit = transition.SubMatrix(0, size, states, count) * decomposed.R.Inverse()
        let byReading = byFit * decomposed.Q.SubMatrix(count, gauges.Length, 0, count).Transpose()
        let shifts =
            build.Dense(
                gauges.Length,
                setup.Gauges.Length,
                (fun row g -> if withBias && gauges[row] = g then 1.0 else 0.0)
            )
        let byStart = transition - byReading * build.DenseOfRowArrays misfit.Slopes
        byStart.ClearColumns [| states .. size - 1 |]

        let root = Dense(0, 0)
        root.Unpack(nodes[0].Belief.Root, size)
        let whole = byFit.Append(byReading * shifts).Append(byStart.TransposeAndMultiply(root.ToMatrix()))
        root.Unpack(whole.ToColumnMajorArray(), size)
        DenseOps.triangularise root
        root.Pack()

    /// The last of `nodes` with the fit's estimate and bias in place of the filter's. The first is at t0.
    /// Until there is a reading to fit, and where the model fails, the filter's estimate stands.
    member _.Fit(nodes: Node[], withBias: bool) : Node =
        let last, noBias = Array.last nodes, Array.zeroCreate setup.Gauges.Length
        let bias = if withBias then nodes[0].Bias else noBias

        if nodes[1..] |> Array.forall (fun node -> node.UsedReadings.Length = 0) then
            { last with Bias = noBias }
        else
            let best = search nodes bias

            match byAll.Through (nodes, bias) (startWith nodes best.Point) with
            | Ok misfit when Double.IsFinite best.Cost ->
                let mean = Array.append misfit.LastStates best.Point
                let belief = { Mean = mean; Root = uncertainty nodes withBias misfit; Held = Array.empty }
                { last with Belief = belief; Bias = bias; Converged = best.Stop = Stop.Converged }
            | _ -> { last with Bias = noBias; Converged = false }
