namespace Estimable.Engine.Optimization

open System
open System.Numerics

/// A cost near a point: `Cost + Gradientᵀp + ½ pᵀ Curvature p` after a step p.
[<ReferenceEquality>]
type internal Quadratic =
    {
        Cost: float
        Gradient: float[]
        /// Positive semidefinite, `[row * n + column]`.
        Curvature: float[]
        /// How far `Cost` may be off, as through an integrator's error.
        Noise: float
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Quadratic =
    let dot (x: float[]) (y: float[]) : float =
        let mutable sum = 0.0

        for i in 0 .. x.Length - 1 do
            sum <- sum + x[i] * y[i]

        sum

    /// A square matrix times a vector.
    let times (matrix: float[]) (x: float[]) : float[] =
        let product = Array.zeroCreate x.Length

        for i in 0 .. x.Length - 1 do
            for j in 0 .. x.Length - 1 do
                product[i] <- product[i] + matrix[i * x.Length + j] * x[j]

        product

    let private addMultiple (factor: float) (source: float[]) from (target: float[]) into count =
        let whole = count - count % Vector<float>.Count
        let mutable j = 0

        while j < whole do
            (Vector(target, into + j) + factor * Vector(source, from + j)).CopyTo(target, into + j)
            j <- j + Vector<float>.Count

        for j in whole .. count - 1 do
            target[into + j] <- target[into + j] + factor * source[from + j]

    /// JᵀJ, for J as `[row * n + column]`. Zeros cost nothing, and most experiments see few of a study's parameters.
    let gram (n: int) (jacobian: float[]) : float[] =
        let product = Array.zeroCreate (n * n)

        for row in 0 .. jacobian.Length / max n 1 - 1 do
            for i in 0 .. n - 1 do
                if jacobian[row * n + i] <> 0.0 then
                    addMultiple jacobian[row * n + i] jacobian (row * n) product (i * n) (i + 1)

        for i in 0 .. n - 1 do
            for j in 0 .. i - 1 do
                product[j * n + i] <- product[i * n + j]

        product

    /// The Gauss-Newton model of ½‖r‖², from at least one residual and the Jacobian as `[row * n + column]`.
    let ofResiduals (residuals: float[]) (jacobian: float[]) : Quadratic =
        let n = jacobian.Length / residuals.Length
        let gradient = Array.zeroCreate n

        for row in 0 .. residuals.Length - 1 do
            addMultiple residuals[row] jacobian (row * n) gradient 0 n

        {
            Cost = 0.5 * dot residuals residuals
            Gradient = gradient
            Curvature = gram n jacobian
            Noise = 0.0
        }

    /// The fall in cost that the model expects of a step.
    let gain (model: Quadratic) (step: float[]) : float =
        -(dot model.Gradient step + 0.5 * dot step (times model.Curvature step))

    let isFinite (model: Quadratic) : bool =
        Double.IsFinite model.Cost
        && Array.forall Double.IsFinite model.Gradient
        && Array.forall Double.IsFinite model.Curvature

    /// The model with its curvature along a step made to match the change of gradient seen over it (BFGS).
    let withSecant (model: Quadratic) (step: float[], change: float[]) : Quadratic =
        let n = step.Length
        let expected = times model.Curvature step
        let seen = dot step change
        let assumed = dot step expected

        if seen > 1e-4 * assumed && assumed > 0.0 then
            let corrected k =
                model.Curvature[k] + change[k / n] * change[k % n] / seen
                - expected[k / n] * expected[k % n] / assumed

            { model with Curvature = Array.init (n * n) corrected }
        else
            model
