module example {
    requires org.unghost.scan;
}
