package org.unghost.io.twix;

/** The two ways in which Siemens lays out a readout. All numbers are bytes. */
enum Layout {
    /** A full header before each channel. */
    VB("VB", 128, 0, 128, 20, 96),
    /** One header for the readout, and a short one before each channel. */
    VD("VD, VE or XA", 192, 192, 32, 40, 100);

    final String versions;
    final int headerBytes;
    final int beforeChannels;
    final int beforeEachChannel;
    final int maskAt;
    final int sliceAt;

    Layout(String versions, int headerBytes, int beforeChannels, int beforeEachChannel, int maskAt, int sliceAt) {
        this.versions = versions;
        this.headerBytes = headerBytes;
        this.beforeChannels = beforeChannels;
        this.beforeEachChannel = beforeEachChannel;
        this.maskAt = maskAt;
        this.sliceAt = sliceAt;
    }

    /** Where a channel's id lies in the header before it. */
    int channelIdAt() {
        return this == VB ? 124 : 24;
    }
}
