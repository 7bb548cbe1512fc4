namespace Estimable.Engine.Filtering

open Estimable.Engine.Simulation

/// A node's estimate in the terms that a user asks for.
[<ReferenceEquality>]
type internal Snapshot =
    {
        Time: float
        Mean: float[]
        Sd: float[]
        /// The root of z's covariance, packed.
        Root: float[]
        /// Every output of the model.
        Outputs: float[]
        OutputSd: float[]
        Converged: bool
    }

    member this.Covariance(i: int, j: int) : float =
        let size = this.Mean.Length
        Seq.init (this.Root.Length / size) (fun row -> this.Root[row * size + i] * this.Root[row * size + j])
        |> Seq.sum

/// The filter as a pure function from one node to the next.
[<Sealed>]
type internal NodeStepper(setup: FilterSetup, keepsBias: bool) =
    let filter = Filter setup
    let gaugeOutputs = setup.Gauges |> Array.map _.Output
    let allOutputs = [| 0 .. setup.Model.Outputs.Length - 1 |]
    let root, observation, transposed, seen = Dense(0, 0), Dense(0, 0), Dense(0, 0), Dense(0, 0)

    let origin: Node =
        {
            Moment = Moments.empty setup.StartTime
            Values = setup.Values
            Belief = filter.Save()
            Verdicts = Array.empty
            Records = Array.create gaugeOutputs.Length Innovations.none
            Bias = Array.zeroCreate (if keepsBias then gaugeOutputs.Length else 0)
            Converged = true
        }

    let judge (before: Node) (records: InnovationRecord[]) (reading: int) : ReadingVerdict =
        let compared = filter.Compared
        let gauge, score = compared.Gauges[reading], compared.Innovations[reading] / compared.Spreads[reading]
        let isBelieved = filter.IsPlausible reading || before.Records[gauge].Streak >= Innovations.Patience
        let isUsed = isBelieved && filter.Admit reading
        records[gauge] <- Innovations.add setup.Gate score isUsed records[gauge]
        { Score = score; Sd = compared.Sds[reading]; IsUsed = isUsed }

    let biasAfter (bias: float[]) (moment: Moment) (values: float[]) (verdicts: ReadingVerdict[]) =
        let outputs = filter.Model.Observe(values, filter.Mean, moment.Time, Array.empty, observation)
        let used = moment.Readings |> Array.indexed |> Array.filter (fun (i, _) -> verdicts[i].IsUsed) |> Array.map snd

        bias
        |> Array.mapi (fun gauge earlier ->
            match used |> Array.filter (fun reading -> reading.Gauge = gauge) with
            | [||] -> earlier
            | readings -> (readings |> Array.averageBy _.Value) - outputs[gaugeOutputs[gauge]])

    let correct (before: Node) (moment: Moment) (values: float[]) : Result<Node, Failure> =
        let records = Array.copy before.Records
        let verdicts = Array.init moment.Readings.Length (judge before records)

        match filter.Correct moment.Time with
        | Some failure -> Error failure
        | None ->
            Ok
                {
                    Moment = moment
                    Values = values
                    Belief = filter.Save()
                    Verdicts = verdicts
                    Records = records
                    Bias =
                        if keepsBias && verdicts.Length > 0 then
                            biasAfter before.Bias moment values verdicts
                        else
                            before.Bias
                    Converged = true
                }

    member _.Filter: Filter = filter

    /// The estimate at the start, before any reading.
    member _.Origin: Node = origin

    member _.Step(before: Node, moment: Moment) : Result<Node, Failure> =
        let values = Moments.applyChanges moment before.Values
        filter.Load before.Belief

        let predicted =
            if moment.Time > before.Moment.Time then
                filter.Predict(before.Values, before.Moment.Time, moment)
            else
                None

        match (if predicted.IsNone then filter.Compare(values, moment) else predicted) with
        | Some failure -> Error failure
        | None -> correct before moment values

    /// `bias` is added to the gauges' outputs; it may be empty.
    member _.Describe(node: Node, bias: float[]) : Snapshot =
        let mean = node.Belief.Mean
        let outputs = Array.copy (filter.Model.Observe(node.Values, mean, node.Moment.Time, allOutputs, observation))
        bias
        |> Array.iteri (fun gauge shift -> outputs[gaugeOutputs[gauge]] <- outputs[gaugeOutputs[gauge]] + shift)
        filter.Load node.Belief
        filter.WholeRoot root
        DenseOps.transpose observation transposed
        DenseOps.multiply root transposed seen

        {
            Time = node.Moment.Time
            Mean = mean
            Sd = Array.init mean.Length (fun i -> sqrt (root.ColumnSquares i))
            Root = root.Pack()
            Outputs = outputs
            OutputSd = Array.init outputs.Length (fun i -> sqrt (seen.ColumnSquares i))
            Converged = node.Converged
        }
