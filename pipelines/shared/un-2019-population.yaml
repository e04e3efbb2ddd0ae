stages:
  un-population:
    uses: ingest/auto
    files:
      [
        un/wpp2019/popF.txt,
        un/wpp2019/popM.txt,
        un/wpp2019/popFprojMed.txt,
        un/wpp2019/popMprojMed.txt,
      ]
