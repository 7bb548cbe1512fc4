namespace Estimable.Engine.Filtering

open System

/// Solves dP/dt = J P + P Jᵀ + Q from P = 0 for a constant J (Sirohi and Choi 1996, Table 4): a Taylor series over
/// a tiny span, which is then doubled again and again. No term grows, so stiffness costs only more doublings.
///
///   J  the Jacobian, given transposed      Q  the diagonal of per-time variances      F  exp(J t)ᵀ
[<Sealed>]
type internal NoiseIntegral(tracked: Tracked[]) =
    /// With ‖J‖ t at most 1/8, five terms leave a relative error of 5e-8.
    [<Literal>]
    let Terms = 5

    [<Literal>]
    let LargestReach = 0.125

    let size = tracked.Length
    let covariance = Dense(size, size)
    let flow = Dense(size, size)
    let term = Dense(size, size)
    let product = Dense(size, size)
    let weights = Array.zeroCreate<float> size
    let grown = Array.zeroCreate<float> size

    /// ‖J‖ · span + 1, in units that a few power iterations have balanced (the bound of Collatz and Wielandt).
    let reach (slopes: Dense) (span: float) =
        let mutable bound = infinity

        for i in 0 .. size - 1 do
            grown[i] <- tracked[i].Scale

        for _ in 1..4 do
            Array.Copy(grown, weights, size)
            let mutable largest = 1.0

            for cause in 0 .. size - 1 do
                let row, weight = cause * slopes.Stride, weights[cause] * span

                for i in 0 .. size - 1 do
                    grown[i] <- grown[i] + abs slopes.Data[row + i] * weight

            for i in 0 .. size - 1 do
                largest <- max largest (grown[i] / weights[i])

            if largest < bound then
                bound <- largest

        bound

    let startFlow (slopes: Dense) (span: float) =
        flow.SetIdentity size

        for order in Terms .. -1 .. 1 do
            DenseOps.multiply slopes flow product
            flow.SetIdentity size
            DenseOps.addScaled (span / float order) product flow

    /// Horner's rule for the sum of tᵏ⁺¹ Lᵏ(Q) / (k + 1)!, where L(X) = J X + X Jᵀ.
    let startCovariance (slopes: Dense) (span: float) =
        covariance.Reset(size, size)

        for order in Terms .. -1 .. 0 do
            if order < Terms then
                DenseOps.multiply covariance slopes product
                DenseOps.transpose product term
                covariance.Reset(size, size)
                DenseOps.addScaled (span / float (order + 2)) product covariance
                DenseOps.addScaled (span / float (order + 2)) term covariance

            for i in 0 .. size - 1 do
                covariance[i, i] <- covariance[i, i] + span * tracked[i].PerTime

    /// P at the end of the span.
    member _.Covariance: Dense = covariance

    /// F at the end of the span.
    member _.Flow: Dense = flow

    member _.Integrate(slopes: Dense, span: float) : unit =
        let doublings = int (min 200.0 (ceil (Math.Log2(reach slopes span / LargestReach))))
        let tiny = Math.ScaleB(span, -doublings)
        startFlow slopes tiny
        startCovariance slopes tiny

        for _ in 1..doublings do
            DenseOps.multiply covariance flow product
            DenseOps.transposeMultiplyAdd flow product covariance
            DenseOps.multiply flow flow product
            flow.CopyFrom product
