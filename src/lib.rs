mod formats;
mod model;
mod router;
mod text;
pub fn temp_main() {
    let args: Vec<String> = std::env::args().collect();
    if args.iter().any(|a| a == "-v") {
        tracing_subscriber::fmt()
            .with_max_level(tracing::Level::DEBUG)
            .with_timer(tracing_subscriber::fmt::time::uptime())
            .with_target(false)
            .init();
    }
    let t = std::time::Instant::now();
    let input = formats::Input::read(&formats::netlist_path(args[2].as_ref())).unwrap();
    let n = match formats::read(&input, Default::default()) {
        Ok(n) => n,
        Err(e) => {
            for d in e {
                eprintln!("{d}");
            }
            std::process::exit(2)
        }
    };
    let read = t.elapsed();
    let mut o = router::Options::default();
    if args.iter().any(|a| a == "fast") {
        o.effort = router::Effort::Fast
    }
    if args.iter().any(|a| a == "best") {
        o.effort = router::Effort::Best
    }
    o.seed = std::env::var("SEED").map_or(0, |s| s.parse().unwrap());
    let r = router::route(&n.problem, &o, &Q);
    std::fs::write(&args[3], formats::write_routes(&n.problem, &r.wires())).unwrap();
    eprintln!("read {read:?} total {:?}", t.elapsed());
    std::process::exit(i32::from(r.wires().iter().any(|w| w.is_empty())));
}
struct Q; impl router::Observer for Q { fn wants_trace(&self) -> bool { false } }