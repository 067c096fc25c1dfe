<?xml version="1.0" encoding="UTF-8"?>
<msms_pipeline_analysis xmlns="http://regis-web.systemsbiology.net/pepXML" date="2026-01-15T09:00:00" summary_xml="search.pep.xml">
  <msms_run_summary base_name="/data/run1" raw_data_type="raw" raw_data=".mzML">
    <search_summary base_name="/data/run1" search_engine="Comet" precursor_mass_type="monoisotopic" fragment_mass_type="monoisotopic" search_id="1">
      <search_database local_path="/data/sample.fasta" type="AA"/>
      <aminoacid_modification aminoacid="C" massdiff="57.021464" mass="160.030649" variable="N"/>
      <aminoacid_modification aminoacid="M" massdiff="15.994915" mass="147.035400" variable="Y"/>
      <aminoacid_modification aminoacid="K" massdiff="304.207146" mass="432.302109" variable="Y"/>
      <aminoacid_modification aminoacid="W" massdiff="123.456700" mass="309.536013" variable="Y"/>
      <terminal_modification terminus="N" massdiff="42.010565" mass="43.018390" variable="Y" protein_terminus="Y"/>
    </search_summary>
    <spectrum_query spectrum="run1.1201.1201.2" start_scan="1201" end_scan="1201" precursor_neutral_mass="1065.459516" assumed_charge="2" index="1" retention_time_sec="900.8">
      <search_result>
        <search_hit hit_rank="1" peptide="AMDLCVEGR" peptide_prev_aa="K" peptide_next_aa="A" protein="PROT1" num_tot_proteins="2" calc_neutral_pep_mass="1065.458316" massdiff="0.0012">
          <alternative_protein protein="PROT2" peptide_prev_aa="R" peptide_next_aa="G"/>
          <modification_info>
            <mod_aminoacid_mass position="2" mass="147.035400"/>
            <mod_aminoacid_mass position="5" mass="160.030649"/>
          </modification_info>
          <search_score name="xcorr" value="3.50"/>
          <search_score name="expect" value="2e-05"/>
        </search_hit>
      </search_result>
    </spectrum_query>
    <spectrum_query spectrum="run1.1350.1350.2" start_scan="1350" end_scan="1350" precursor_neutral_mass="1157.525270" assumed_charge="2" index="2" retention_time_sec="1012.5">
      <search_result>
        <search_hit hit_rank="1" peptide="SDTLNEFYK" peptide_prev_aa="-" peptide_next_aa="A" protein="PROT2" num_tot_proteins="1" calc_neutral_pep_mass="1157.524070" massdiff="0.0012">
          <modification_info mod_nterm_mass="43.018390">
          </modification_info>
          <search_score name="xcorr" value="3.10"/>
          <search_score name="expect" value="4e-05"/>
        </search_hit>
      </search_result>
    </spectrum_query>
    <spectrum_query spectrum="run1.1422.1422.3" start_scan="1422" end_scan="1422" precursor_neutral_mass="1672.305148" assumed_charge="3" index="3" retention_time_sec="1066.5">
      <search_result>
        <search_hit hit_rank="1" peptide="GLSDWEQAVLK" peptide_prev_aa="K" peptide_next_aa="A" protein="PROT1" num_tot_proteins="1" calc_neutral_pep_mass="1672.303948" massdiff="0.0012">
          <modification_info>
            <mod_aminoacid_mass position="5" mass="309.536013"/>
            <mod_aminoacid_mass position="11" mass="432.302109"/>
          </modification_info>
          <search_score name="xcorr" value="2.70"/>
          <search_score name="expect" value="6e-05"/>
        </search_hit>
      </search_result>
    </spectrum_query>
    <spectrum_query spectrum="run1.1587.1587.2" start_scan="1587" end_scan="1587" precursor_neutral_mass="934.988430" assumed_charge="2" index="4" retention_time_sec="1190.2">
      <search_result>
        <search_hit hit_rank="1" peptide="TVFEGLNR" peptide_prev_aa="K" peptide_next_aa="A" protein="PROT3" num_tot_proteins="1" calc_neutral_pep_mass="934.987230" massdiff="0.0012">
          <search_score name="xcorr" value="2.30"/>
          <search_score name="expect" value="8e-05"/>
        </search_hit>
      </search_result>
    </spectrum_query>
  </msms_run_summary>
</msms_pipeline_analysis>
