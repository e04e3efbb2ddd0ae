stages:
  un-mortality:
    uses: ingest/auto
    files: [un/wpp2019/mxF.txt, un/wpp2019/mxM.txt]

  un-fertility:
    uses: ingest/auto
    files:
      [
        un/wpp2019/tfr.txt,
        un/wpp2019/tfrprojMed.txt,
        un/wpp2019/percentASFR.txt,
        un/wpp2019/sexRatio.txt,
      ]
