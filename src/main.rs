fn main() {
    mazeroute::temp_main()
}
