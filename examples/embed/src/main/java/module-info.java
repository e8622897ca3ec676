module example {
    requires org.unghost.solver;
}
