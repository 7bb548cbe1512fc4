namespace Estimable.Engine.Filtering

open System
open MathNet.Numerics.LinearAlgebra
open Estimable.Engine.Optimization

/// The model's run through a window, from given parameters.
[<ReferenceEquality>]
type private Sweep =
    {
        Last: float[]
        /// The derivative of the last z by the first.
        Transition: Matrix<float>
        /// (model + bias − reading) / sd, for each reading used.
        Residuals: float[]
        /// Their derivatives by the first z.
        Slopes: float[][]
    }

/// The nonlinear dynamic parameter estimator of Sirohi and Choi (1996): constant parameters by weighted least squares,
/// with the model run from the filter's state at t0 and its outputs shifted by the bias d(t0) = measured − model.
[<Sealed>]
type internal WindowFit(setup: FilterSetup, model: Linearisation) =
    /// The paper has no prior. One this many scales wide only holds a parameter that no reading has touched yet.
    [<Literal>]
    let PriorWidth = 10.0

    let size = setup.Tracked.Length
    let free = [| setup.Model.States.Length .. size - 1 |] |> Array.filter (fun i -> setup.Tracked[i].Corrected)
    let widths = free |> Array.map (fun i -> PriorWidth * max setup.Tracked[i].Scale setup.StartRoot[i, i])
    let gaugeOutputs = setup.Gauges |> Array.map _.Output
    let total, flow, push, product, observation = Dense(0, 0), Dense(0, 0), Dense(0, 0), Dense(0, 0), Dense(0, 0)

    let usedReadings (node: Node) = Array.zip node.Moment.Readings node.Verdicts |> Array.filter (snd >> _.IsUsed)

    let sweep (nodes: Node[]) (bias: float[]) (parameters: float[]) : Result<Sweep, string> =
        let z, residuals, slopes = Array.copy nodes[0].Belief.Mean, ResizeArray<float>(), ResizeArray<float[]>()
        free |> Array.iteri (fun k i -> z[i] <- parameters[k])
        total.SetIdentity size

        let compare (node: Node) =
            let outputs = model.Observe(node.Values, z, node.Moment.Time, gaugeOutputs, observation)
            DenseOps.multiply observation total product

            for reading, verdict in usedReadings node do
                residuals.Add((outputs[gaugeOutputs[reading.Gauge]] + bias[reading.Gauge] - reading.Value) / verdict.Sd)
                slopes.Add(Array.init size (fun i -> product[reading.Gauge, i] / verdict.Sd))

        let cross (before: Node, node: Node) =
            let failure = model.Advance(before.Values, z, before.Moment.Time, node.Moment.Time, flow, push)

            if failure.IsNone then
                DenseOps.transposeMultiply flow total product
                total.CopyFrom product
                compare node

            failure

        match nodes |> Seq.pairwise |> Seq.tryPick cross with
        | Some failure -> Error failure.Message
        | None -> Ok { Last = z; Transition = total.ToMatrix(); Residuals = residuals.ToArray(); Slopes = slopes.ToArray() }

    /// The prior's rows, then the readings'.
    let jacobian (run: Sweep) : float[][] =
        let prior = widths |> Array.mapi (fun k width -> Array.init free.Length (fun j -> if j = k then 1.0 / width else 0.0))
        Array.append prior (run.Slopes |> Array.map (fun row -> free |> Array.map (Array.get row)))

    /// The root of the last z's covariance. The fit passes three independent errors on: those of the readings, of the
    /// bias (one reading's for each gauge), and of the filter's estimate at t0.
    let uncertainty (nodes: Node[]) (withBias: bool) (run: Sweep) : float[] =
        let build = Matrix<float>.Build
        let readings = nodes[1..] |> Array.collect usedReadings
        let decomposed = (build.DenseOfRowArrays(jacobian run)).QR Factorization.QRMethod.Thin
        let moves = build.Dense(size, free.Length, (fun i k -> run.Transition[i, free[k]])) * decomposed.R.Inverse()
        let byReading = moves * decomposed.Q.SubMatrix(free.Length, readings.Length, 0, free.Length).Transpose()
        let isOf gauge row = if withBias && (fst readings[row]).Gauge = gauge then 1.0 else 0.0
        let byBias = byReading * build.Dense(readings.Length, gaugeOutputs.Length, (fun row gauge -> isOf gauge row))
        let byStart = run.Transition - byReading * build.DenseOfRowArrays run.Slopes
        free |> Array.iter byStart.ClearColumn
        total.Unpack(nodes[0].Belief.Root, size)

        let root = DenseOps.ofArray2D (moves.Append(byBias).Append(byStart * total.ToMatrix().Transpose()).Transpose().ToArray())
        DenseOps.triangularise root
        root.Pack()

    /// The last of `nodes` with the fit's estimate and bias in place of the filter's. The first is at t0.
    /// Until there is a reading to fit, and where the model fails, the filter's estimate stands.
    member _.Fit(nodes: Node[], withBias: bool) : Node =
        let last = Array.last nodes
        let bias = if withBias then nodes[0].Bias else Array.zeroCreate gaugeOutputs.Length
        let centre = free |> Array.map (Array.get nodes[0].Belief.Mean)

        let evaluate (parameters: float[]) =
            sweep nodes bias parameters
            |> Result.map (fun run ->
                let prior = parameters |> Array.mapi (fun k value -> (value - centre[k]) / widths[k])
                Quadratic.ofResiduals (Array.append prior run.Residuals) (Array.concat (jacobian run)))

        let region: Region =
            {
                Lower = free |> Array.map (fun i -> setup.Tracked[i].Min)
                Upper = free |> Array.map (fun i -> setup.Tracked[i].Max)
                Scale = fun k _ -> widths[k] / PriorWidth
            }

        if nodes[1..] |> Array.forall (usedReadings >> Array.isEmpty) then
            { last with Bias = bias }
        else
            let limits = { TrustRegion.defaults with Iterations = 50; Tolerance = 1e-6 }
            let best = TrustRegion.minimize limits region evaluate (free |> Array.map (Array.get last.Belief.Mean))

            match sweep nodes bias best.Point with
            | Ok run when Double.IsFinite best.Cost ->
                let belief = { Mean = run.Last; Root = uncertainty nodes withBias run; Held = Array.empty }
                { last with Belief = belief; Bias = bias; Converged = best.Stop = Stop.Converged }
            | _ -> { last with Bias = Array.zeroCreate bias.Length; Converged = false }
