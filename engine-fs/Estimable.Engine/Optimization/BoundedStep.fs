/// The step that minimises a quadratic model inside a ball and a box.
///   g, H   gradient and curvature      p   the step
///   λ      the ball's multiplier       L   the Cholesky factor of H + λI
module internal Estimable.Engine.Optimization.BoundedStep

/// Fills L, or says that H + λI is not positive definite. Unlike a library's, it does not throw and starts no threads.
let private factorise n (h: float[]) (lambda: float) (l: float[]) =
    let mutable definite = true
    let mutable i = 0

    while definite && i < n do
        for j in 0..i do
            // The last digits on the diagonal keep an exactly singular H definite.
            let mutable sum = if i = j then h[i * n + i] * (1.0 + 1e-14) + lambda else h[i * n + j]

            for k in 0 .. j - 1 do
                sum <- sum - l[i * n + k] * l[j * n + k]

            l[i * n + j] <- if i = j then sqrt sum else sum / l[j * n + j]

        definite <- l[i * n + i] > 0.0
        i <- i + 1

    definite

let private forward (l: float[]) (b: float[]) =
    let x = Array.copy b

    for i in 0 .. x.Length - 1 do
        for k in 0 .. i - 1 do
            x[i] <- x[i] - l[i * x.Length + k] * x[k]

        x[i] <- x[i] / l[i * x.Length + i]

    x

let private backward (l: float[]) (b: float[]) =
    let x = Array.copy b

    for i in x.Length - 1 .. -1 .. 0 do
        x[i] <- x[i] / l[i * x.Length + i]

        for k in 0 .. i - 1 do
            x[k] <- x[k] - l[i * x.Length + k] * x[i]

    x

let length (x: float[]) : float = sqrt (Quadratic.dot x x)

/// Newton's method on 1/‖p(λ)‖ = 1/radius, which rises to the root from below (Moré and Sorensen 1983).
let private inBall (g: float[]) (h: float[]) (radius: float) =
    let n = g.Length
    let l = Array.zeroCreate (n * n)
    let downhill = Array.map (~-) g
    let rounding = 1e-16 * Array.max (Array.init n (fun i -> h[i * n + i]))

    let rec search lambda tries =
        if tries = 0 then
            Array.map (fun slope -> slope * radius / length g) downhill
        elif not (factorise n h lambda l) then
            search (max (10.0 * lambda) rounding) (tries - 1)
        else
            let p = backward l (forward l downhill)
            let size = length p

            if size <= 1.05 * radius then
                p
            else
                search (lambda + pown (size / length (forward l p)) 2 * (size - radius) / radius) (tries - 1)

    if length g > 0.0 && radius > 0.0 then
        search (1e-16 * length g / radius) 60
    else
        Array.zeroCreate n

/// Walks towards the ball's minimum. A variable that meets its bound stays there, and the rest aim afresh, so the
/// model falls all the way. `below` and `above` are the bounds on the step, either side of zero.
let solve (g: float[]) (h: float[]) (below: float[]) (above: float[]) (radius: float) : float[] =
    let n = g.Length
    let p = Array.zeroCreate<float> n

    let aim (free: int[]) =
        let held = Array.copy p
        free |> Array.iter (fun i -> held[i] <- 0.0)
        let pull = Quadratic.times h held
        let m = free.Length
        let room = sqrt (max 0.0 (radius * radius - Quadratic.dot held held))
        inBall
            (Array.map (fun i -> g[i] + pull[i]) free)
            (Array.init (m * m) (fun k -> h[free[k / m] * n + free[k % m]]))
            room

    let rec walk (free: int[]) =
        if free.Length > 0 then
            let target = aim free
            let inside = Array.mapi (fun k i -> max below[i] (min above[i] target[k])) free

            let reach k =
                if inside[k] = target[k] then
                    infinity
                else
                    (inside[k] - p[free[k]]) / (target[k] - p[free[k]])

            let first = Array.minBy reach [| 0 .. free.Length - 1 |]
            let share = reach first
            free |> Array.iteri (fun k i -> p[i] <- p[i] + min share 1.0 * (target[k] - p[i]))

            if share < infinity then
                p[free[first]] <- inside[first]
                walk (Array.removeAt first free)

    let isPinned i = (below[i] = 0.0 && g[i] >= 0.0) || (above[i] = 0.0 && g[i] <= 0.0)
    walk (Array.filter (isPinned >> not) [| 0 .. n - 1 |])
    p
